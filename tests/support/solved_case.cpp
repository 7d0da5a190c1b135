#include "support/solved_case.hpp"

#include "model/bounds.hpp"
#include "model/random.hpp"
#include "support/brute_force.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <utility>

namespace tercet::testing {
namespace {

/// As a person would copy it from a screen, so perhaps a hair less.
double as_typed(double figure) { return std::stod(fmt::format("{:.12g}", figure)); }

/// Sets some limits to just what a schedule needs.
void tighten_to(const Model& model, const Optimum& witness, Problem& problem, Random& random) {
  const auto maybe_set = [&](auto& limit, double figure) {
    if (figure > 0 && random.chance(0.4)) {
      limit = as_typed(figure);
    }
  };
  maybe_set(problem.limits.deadline, witness.figures.latency);
  maybe_set(problem.limits.max_energy, witness.figures.energy);
  if (witness.figures.log_reliability < -1e-3 && random.chance(0.3)) {
    problem.limits.min_reliability = std::exp(witness.figures.log_reliability);
  }
  for (int device = 0; device < model.device_count(); ++device) {
    maybe_set(problem.devices[device].energy, witness.device_energy[device]);
  }
  std::vector<double> loads(model.core_count());
  std::vector<double> ends(model.task_count());
  for_each_copy(witness.schedule, [&](CopyId id) {
    const int seat = witness.schedule.seat(id);
    loads[model.core_of(seat)] += model.time(id.task, seat);
    ends[id.task] = std::max(ends[id.task], witness.schedule.finish(model, id));
  });
  for (int task = 0; task < model.task_count(); ++task) {
    if (problem.tasks[task].deadline && ends[task] > problem.tasks[task].release) {
      maybe_set(problem.tasks[task].deadline, ends[task]);
    }
  }
  // Under a far shorter period, the rounding of times would pass the period's tolerance.
  if (const double load = std::ranges::max(loads);
      problem.limits.period && load > 1e-3 * witness.figures.latency) {
    problem.limits.period = as_typed(load);
  }
}

Model draw_model(const ProblemShape& shape, std::int64_t most_steps, Random& random) {
  const Duplication duplication =
      random.pick(std::array{Duplication::selective, Duplication::selective, Duplication::selective,
                             Duplication::selective, Duplication::optional, Duplication::none});
  Problem problem = random_problem(random.bits(), shape);
  if (random.chance(0.25)) {
    Problem once = problem;
    once.limits.period.reset();
    const Model model(std::move(once), duplication);
    const Objective aim = random.pick(
        std::array{Objective{.per_second = 1}, Objective{.per_second = 1, .per_joule = 1}});
    if (const auto answer = brute_force(model, aim, most_steps); answer.optimum) {
      tighten_to(model, *answer.optimum, problem, random);
    }
  }
  return Model(std::move(problem), duplication);
}

} // namespace

SolvedCase solved_case(std::uint64_t seed, const ProblemShape& shape, std::int64_t most_steps) {
  Random random(Random(seed).bits());
  while (true) {
    const Model model = draw_model(shape, most_steps, random);
    Objective objective = make_objective(model.problem().weights, bounds_ranges(model));
    objective.per_joule *= random.chance(0.07) ? -1 : 1; // As in the search for extremes.
    objective.per_log_reliability *= random.chance(0.07) ? -1 : 1;
    const auto [is_complete, optimum] = brute_force(model, objective, most_steps);
    if (is_complete && optimum) {
      return {model, objective, objective(optimum->figures), optimum->schedule,
              1e-8 * (1 + objective.size(optimum->figures))};
    }
    // Infeasible problems teach less, and many keys together make many of them.
    if (is_complete && random.chance(0.3)) {
      return {model, objective, std::nullopt, {}};
    }
  }
}

SolvedCase solved_case_with(std::uint64_t seed, const std::vector<Feature>& features) {
  Random random(~seed);
  return solved_case(seed, {.fewest_tasks = 3,
                            .most_tasks = 5,
                            .objective_limits = random.chance(0.2),
                            .features = features,
                            .groups = random.chance(0.25),
                            .twins = random.chance(0.35),
                            .wide_magnitudes = random.chance(0.12)});
}

} // namespace tercet::testing
