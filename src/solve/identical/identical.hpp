#pragma once

#include "compile/index.hpp"
#include "solve/portfolio/engine.hpp"

// The classic case: the least makespan on identical processors, with transfer delays.
// docs/internals/identical-processors.md says why each bound and rule is valid.

namespace tercet {

/// None unless the network is of that kind. Bounds the makespan at once, and returns searches for
/// what is left, with shares that sum to about 1.
std::vector<Entrant> make_identical_searches(const compile::Index& index, Incumbent& incumbent);

} // namespace tercet
