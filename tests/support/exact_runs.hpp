#pragma once

#include "solve/control.hpp"
#include "solve/outcome.hpp"
#include "solve/parameters.hpp"
#include "support/solved_case.hpp"

#include <cstdint>
#include <string>

// Running the exact method's engines in tests, and judging what they return.

namespace tercet::testing {

/// Leaves every other engine out. A heuristic that finds the optimum hides a rule that prunes it.
Parameters only(double Parameters::*share);

/// Adds the relaxation from the start, with or without HiGHS. It list-schedules none of its drafts.
Parameters with_relaxation(Parameters parameters, bool has_simplex);

/// The learning search under audit, with thresholds so low that it restarts, drops clauses, takes
/// the relaxation's prices and probes even on a tiny problem.
Parameters restless_learning(bool has_simplex = false);

/// With no gap and no time limit.
Control control_for(const Parameters& parameters, int threads = 1);

/// 0 if the engine never ran.
std::int64_t count_of(const Control& control, const std::string& engine, const std::string& name);

/// The outcome must have a schedule. Fails the test if the checker objects to it.
Figures checked_figures(const Model& model, const Outcome& outcome);

/// Fails the test unless the schedule, if any, is feasible, and it and the bound lie on either side
/// of the optimum.
void expect_sound(const SolvedCase& known, const Outcome& outcome);

/// Fails the test unless the outcome is sound, and also proves the optimum or that there is none.
void expect_proof(const SolvedCase& known, const Outcome& outcome);

} // namespace tercet::testing
