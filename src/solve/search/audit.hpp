#pragma once

#include "solve/search/literal.hpp"

#include <cstdint>
#include <functional>
#include <vector>

namespace tercet::search {

/// Makes a solver check its own reasoning, slowly, and throw InternalError at a fault. Each
/// explanation must hold when it is given, and its propagator must derive the literal from it
/// again, starting at the root, with no help but from the propagators before it and the clauses
/// that were not learned.
struct Audit {
  struct Claim {
    int propagator = 0;
    std::vector<Literal> impossible; ///< The explanation, and the negation of what it implies.
  };

  /// If set, whether a literal holds in a known solution. No learned clause may exclude that.
  std::function<bool(Literal)> holds_in_solution;

  std::vector<Claim> claims; ///< Not yet checked.
  std::int64_t reasons_checked = 0;
  std::int64_t clauses_checked = 0;
};

} // namespace tercet::search
