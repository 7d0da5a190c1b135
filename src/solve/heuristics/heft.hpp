#pragma once

#include "model/model.hpp"
#include "solve/control.hpp"
#include "solve/outcome.hpp"

namespace tercet {

/// The paper's extended HEFT. It scales each task's options among themselves, so it needs weights
/// but no ranges. It proves nothing, even when it finds no schedule.
Outcome solve_heft(const Model& model, const Weights& weights, const Control& control);

} // namespace tercet
