#pragma once

#include "solve/relaxation/root.hpp"

namespace tercet::relaxation {

/// A sum of tables that no schedule's objective is under, for a search to propagate and learn from.
struct PricedSum {
  compile::Sum sum; ///< Its rate may be negative.
  /// By choice and option: no schedule with that option is under this. Empty for most choices.
  std::vector<std::vector<double>> bounds;
  std::int64_t work = 0;
};

/// The objective plus a root's priced rows, which holds under that root's cutoff. With no root, the
/// sum equals the objective wherever `is_open` holds of every pick. Either way, cost is moved
/// between the tables so that their least entries bound as well as they can.
PricedSum priced_sum(const compile::Quantities& quantities, const Root::State* state,
                     int most_passes, Range latency, const std::function<bool(int, int)>& is_open);

} // namespace tercet::relaxation
