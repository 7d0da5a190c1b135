#pragma once

#include "solve/control.hpp"

#include <tercet/solve.hpp>

namespace tercet {

/// For callers that set the parameters or read the statistics. `control` was made from `options`.
Result solve(const Problem& problem, const SolveOptions& options, const Control& control,
             const Result* start);

} // namespace tercet
