#include "support/solved_case.hpp"

#include "model/bounds.hpp"
#include "model/random.hpp"
#include "model/tolerance.hpp"
#include "support/brute_force.hpp"
#include "support/partial_plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <string>
#include <utility>

namespace tercet::testing {
namespace {

/// The share of a tolerance by which a limit is nearly missed. No whole multiple of it is 1.
constexpr double near = 0.3;

/// As a person would copy it from a screen, so perhaps a hair less.
double as_typed(double figure) { return std::stod(fmt::format("{:.12g}", figure)); }

/// Sets some limits to this share of what a schedule needs.
void tighten_to(const Model& model, const Optimum& witness, double share, Problem& problem,
                Random& random) {
  const auto maybe_set = [&](auto& limit, double figure) {
    if (figure > 0 && random.chance(0.4)) {
      limit = as_typed(share * figure);
    }
  };
  maybe_set(problem.limits.deadline, witness.figures.latency);
  maybe_set(problem.limits.max_energy, witness.figures.energy);
  if (witness.figures.log_reliability < -1e-3 && random.chance(0.3)) {
    problem.limits.min_reliability = std::exp(share * witness.figures.log_reliability);
  }
  for (int device = 0; device < model.device_count(); ++device) {
    maybe_set(problem.devices[device].energy, witness.device_energy[device]);
  }
}

/// Moves the tasks' deadlines to where a schedule just meets them, or now and then misses them.
void tighten_windows(const Model& model, const Schedule& witness, double share, Problem& problem,
                     Random& random) {
  std::vector<double> ends(model.task_count());
  for_each_copy(witness, [&](CopyId id) {
    ends[id.task] = std::max(ends[id.task], witness.finish(model, id));
  });
  for (int number = 0; number < model.task_count(); ++number) {
    Task& task = problem.tasks[number];
    const double deadline = as_typed(ends[number] * (random.chance(0.3) ? 0.8 : share));
    if (task.deadline && deadline > task.release) {
      task.deadline = deadline;
    }
  }
}

/// The work of the busiest core or medium: no shorter period can hold the schedule.
double greatest_load(const Model& model, const Schedule& schedule) {
  PartialPlan plan(model);
  for (const int task : model.topological_order()) {
    plan.place(task, schedule[task].seats, 0);
  }
  std::map<int, double> loads;
  double greatest = 0;
  for (const Job& job : plan.network().jobs) {
    if (job.queues[0] != nothing) {
      greatest = std::max(greatest, loads[job.queues[0]] += job.length);
    }
  }
  return greatest;
}

Model draw_model(const ProblemShape& shape, std::int64_t most_steps, Random& random) {
  const Duplication duplication =
      random.pick(std::array{Duplication::selective, Duplication::selective, Duplication::selective,
                             Duplication::selective, Duplication::optional, Duplication::none});
  Problem problem = random_problem(random.bits(), shape);
  const bool tightens_limits = random.chance(0.25) || shape.near_misses;
  const bool tightens_period = problem.limits.period && random.chance(0.7);
  const bool tightens_windows = std::ranges::count(shape.features, Feature::task_deadline) > 0 &&
                                random.chance(shape.features.size() > 2 ? 0.2 : 0.7);
  if (!tightens_limits && !tightens_period && !tightens_windows) {
    return Model(std::move(problem), duplication);
  }
  Problem lax = problem;
  lax.limits.period.reset();
  for (Task& task : lax.tasks) {
    task.deadline = tightens_windows ? std::nullopt : task.deadline;
  }
  const Model model(std::move(lax), duplication);
  const Objective aim{.per_second = 1, .per_joule = random.pick(std::array{0.0, 1.0})};
  if (const std::optional<Optimum> witness = brute_force(model, aim, most_steps).optimum) {
    const double share =
        shape.near_misses ? 1 - random.pick(std::array{near, 3.0}) * limit_tolerance : 1;
    if (tightens_limits) {
      tighten_to(model, *witness, share, problem, random);
    }
    if (tightens_windows) {
      tighten_windows(model, witness->schedule, share, problem, random);
    }
    // Under a far shorter period, the rounding of times would pass the period's tolerance.
    if (const double load = greatest_load(model, witness->schedule);
        tightens_period && load > 1e-3 * witness->figures.latency) {
      // Each two runs have a tolerance of their own, so a wider miss may or may not count.
      const double least = load * std::max(share, 1 - near * limit_tolerance);
      problem.limits.period = as_typed(least * random.pick(std::array{0.9, 1.0, 1.0, 1.125}));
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
    // Where several runs each use the period's tolerance, a method may as well refuse the load.
    if (optimum && !fits(greatest_load(model, optimum->schedule), model.period())) {
      continue;
    }
    if (is_complete && optimum) {
      return {model,
              objective,
              objective(optimum->figures),
              optimum->schedule,
              optimum->figures,
              1e-8 * (1 + objective.size(optimum->figures))};
    }
    // Infeasible problems teach less, and many keys together make many of them.
    if (is_complete && random.chance(0.3)) {
      return {model, objective, std::nullopt, {}, {}};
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
