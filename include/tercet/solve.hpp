#pragma once

#include <tercet/options.hpp>
#include <tercet/problem.hpp>
#include <tercet/result.hpp>

namespace tercet {

/// Schedules the problem. Any schedule returned has passed the checker. Safe to call from several
/// threads at once. Throws InputError for a bad problem or bad options.
Result solve(const Problem& problem, const SolveOptions& options = {});

/// The same, beginning from an earlier schedule, which may be of the problem before an edit. It
/// keeps what still fits, and the answer is never worse than a start that is still feasible.
Result solve(const Problem& problem, const SolveOptions& options, const Result& start);

} // namespace tercet
