#pragma once

#include "model/model.hpp"
#include "solve/control.hpp"
#include "solve/outcome.hpp"

#include <vector>

namespace tercet {

/// The paper's extended HEFT. It scales each task's options among themselves, so it needs weights
/// but no ranges. It proves nothing, even when it finds no schedule.
Outcome solve_heft(const Model& model, const Weights& weights, const Control& control);

/// HEFT with the tasks in this order, parents first. A task keeps its `preferred` placement if it
/// has one, and that is still among its options.
std::optional<Schedule> list_schedule(const Model& model, const Weights& weights,
                                      const Control& control, const std::vector<int>& order,
                                      const std::vector<Placement>& preferred = {});

} // namespace tercet
