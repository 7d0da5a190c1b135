#pragma once

#include "model/features.hpp"
#include "model/model.hpp"
#include "model/objective.hpp"
#include "model/schedule.hpp"
#include "support/random_problem.hpp"

#include <cstdint>
#include <optional>
#include <vector>

namespace tercet::testing {

/// A random problem with the brute force's answer.
struct SolvedCase {
  Model model;
  Objective objective;
  std::optional<double> optimum; ///< None if the problem is infeasible.
  Schedule schedule;             ///< One that reaches the optimum.
  Figures figures;
  double tolerance = 0; ///< How far rounding and the limits' tolerance can move the optimum.
};

/// The seed also picks the duplication rule, and now and then an objective that rewards energy or
/// failure, or limits that some schedule meets exactly. A problem that would keep the brute force
/// for more than `most_steps` is drawn again.
SolvedCase solved_case(std::uint64_t seed, const ProblemShape& shape,
                       std::int64_t most_steps = 30'000);

/// Three to five tasks with these features. By the seed, they also have groups, twins, limits on
/// the objectives or wide magnitudes.
SolvedCase solved_case_with(std::uint64_t seed, const std::vector<Feature>& features);

} // namespace tercet::testing
