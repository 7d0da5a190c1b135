#pragma once

#include "model/model.hpp"
#include "model/objective.hpp"
#include "solve/control.hpp"
#include "solve/outcome.hpp"

#include <optional>

namespace tercet {

/// The exact method: the engines that suit the problem take turns until one has a proof. `start`
/// may pass deadlines and budgets; if it does not, the outcome is never worse. With an objective of
/// all zeros it ends at the first feasible schedule.
Outcome solve_exact(const Model& model, const Objective& objective, const Control& control,
                    std::optional<Schedule> start = std::nullopt);

/// The same search, cut off after a small and fixed amount of work, so that its answer never
/// depends on the machine's speed unless time runs out.
Schedule improve_briefly(const Model& model, const Objective& objective, const Control& control,
                         Schedule start);

} // namespace tercet
