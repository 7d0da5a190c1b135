#pragma once

#include "model/model.hpp"
#include "model/objective.hpp"
#include "solve/control.hpp"
#include "solve/outcome.hpp"

#include <optional>

// The classic case: the least makespan on identical processors, with transfer delays.
// docs/internals/identical-processors.md says why each bound and rule is valid.

namespace tercet {

/// Whether the cores are interchangeable and nothing but latency tells schedules apart.
bool has_identical_processors(const Model& model, const Objective& objective);

/// Needs `has_identical_processors`. `start`, if given, must be feasible; the outcome is never
/// worse. Where latency has no weight it ends at the first schedule that meets the deadline.
Outcome solve_identical(const Model& model, const Objective& objective, const Control& control,
                        std::optional<Schedule> start = std::nullopt);

} // namespace tercet
