#pragma once

#include "model/model.hpp"
#include "model/objective.hpp"
#include "solve/control.hpp"
#include "solve/outcome.hpp"

namespace tercet {

/// The paper's formulation, solved by HiGHS in a child process. It takes only the placements and
/// the order from HiGHS, and returns a schedule only if it passes the checker with exact starts.
/// Throws InputError if the model is too large for memory, or has a key that the MILP lacks.
Outcome solve_milp(const Model& model, const Objective& objective, const Control& control);

} // namespace tercet
