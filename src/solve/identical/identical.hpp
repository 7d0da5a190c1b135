#pragma once

#include "solve/portfolio/engine.hpp"

// The classic case: the least makespan on identical processors, with transfer delays.
// docs/internals/identical-processors.md says why each bound and rule is valid.

namespace tercet {

/// Whether the model has no feature, its cores are interchangeable, and nothing but latency tells
/// schedules apart.
bool has_identical_processors(const Model& model, const Objective& objective);

/// Needs `has_identical_processors`. Bounds the makespan and finds first schedules at once, and
/// returns searches for what is left, with shares that sum to about 1.
std::vector<Entrant> make_identical_searches(Incumbent& incumbent);

} // namespace tercet
