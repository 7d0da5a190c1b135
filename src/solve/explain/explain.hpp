#pragma once

#include "model/model.hpp"
#include "solve/control.hpp"

#include <string>
#include <vector>

// Why a problem has no schedule, in sentences. See docs/guide/infeasible.md.

namespace tercet {

/// Proofs of infeasibility that need no search, each with the change that removes that one cause.
/// Empty for any feasible problem.
std::vector<std::string> simple_causes(const Model& model);

/// For a model that is proved infeasible, by a method or by `simple_causes`: those causes, or else
/// an irreducible set of conflicting limits; then repairs that were each seen to give a schedule.
/// Takes at most a few times as long as `control` has run so far, or two seconds. Never empty.
std::vector<std::string> explain_infeasibility(const Model& model, const Control& control);

} // namespace tercet
