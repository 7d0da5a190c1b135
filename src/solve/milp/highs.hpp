#pragma once

#include "solve/milp/linear_program.hpp"

#include <functional>
#include <span>

namespace tercet::milp {

/// How far HiGHS may let a row, or a binary, stray.
inline constexpr double highs_tolerance = 1e-8;

struct HighsRun {
  double gap = 0; ///< Absolute.
  int threads = 1;
  std::function<void(std::span<const double>)> on_solution; ///< The value of each column.
  std::function<void(double)> on_bound;                     ///< Infinite if there is no solution.
};

/// Solves the program, however long that takes. Throws InternalError if HiGHS gives up.
void run_highs(const LinearProgram& program, const HighsRun& run);

} // namespace tercet::milp
