#pragma once

#include "model/model.hpp"

#include <tercet/options.hpp>
#include <tercet/problem.hpp>

#include <optional>

namespace tercet {

/// How a run sets the three objectives against each other.
struct Weighing {
  Weights weights;
  /// Set if exchange rates decide the ranges. Otherwise the problem's or a normalization's apply.
  std::optional<Ranges> ranges;
};

/// The options' rates or weights, else the problem's. Rates become weights and ranges under which
/// the objective is proportional to the sum of each figure divided by its amount. Throws
/// InputError.
Weighing weighing_of(const Model& model, const SolveOptions& options = {});

/// Weights that are above zero for just those objectives that count.
Weights counted_by(const Rates& rates);

} // namespace tercet
