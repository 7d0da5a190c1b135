#pragma once

#include <tercet/options.hpp>
#include <tercet/problem.hpp>
#include <tercet/result.hpp>

#include <string>
#include <string_view>

// Another solver's answer to the exported MILP: a solution file of Gurobi, HiGHS, CBC, SCIP, GLPK
// or CPLEX.

namespace tercet::io {

/// The variable of an exported model that holds its unit of time, unless that is a second.
inline constexpr std::string_view time_unit_variable = "seconds_per_time_unit";

/// Judges by the content.
bool is_solver_solution(std::string_view text);

/// The answer as a result to be checked, under the options' weights, limits and duplication rule.
/// Its starts are recomputed exactly from its placements and order. If that would delay a copy by
/// more than a solver's tolerances explain, the result holds just the file's own schedule, so that
/// the checker finds its faults. Throws InputError, which calls the file `name`.
Result read_solution(const Problem& problem, std::string_view text, const std::string& name,
                     const SolveOptions& options);

} // namespace tercet::io
