#include "compile/compile.hpp"
#include "solve/identical/identical.hpp"

#include "model/random.hpp"
#include "schedule/figures.hpp"
#include "solve/exact.hpp"
#include "solve/heft/heft.hpp"
#include "solve/identical/ticks.hpp"
#include "support/brute_force.hpp"
#include "support/exact_runs.hpp"
#include "support/random_problem.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <string>

namespace tercet {
namespace {

constexpr Objective makespan{.per_second = 1};

Problem linked_processors(int count) {
  Problem problem;
  for (int number = 0; number < count; ++number) {
    problem.devices.push_back({.id = "p" + std::to_string(number)});
    for (int other = 0; other < number; ++other) {
      problem.links.push_back({problem.devices[other].id, problem.devices[number].id, 1});
      problem.links.push_back({problem.devices[number].id, problem.devices[other].id, 1});
    }
  }
  return problem;
}

Problem independent_tasks(int processors, const std::vector<double>& times) {
  Problem problem = linked_processors(processors);
  for (const double time : times) {
    problem.tasks.push_back({.id = "t" + std::to_string(problem.tasks.size()), .time = time});
  }
  return problem;
}

/// Real times with no common divisor; each task has up to two parents among the `reach` before it.
Problem real_graph(std::uint64_t seed, int tasks, int processors, int reach) {
  Random random(seed);
  Problem problem = linked_processors(processors);
  for (int number = 0; number < tasks; ++number) {
    Task task{.id = "t" + std::to_string(number),
              .time = random.chance(0.1) ? 0 : random.uniform(1, 9),
              .output = random.uniform(0, 4)};
    for (int parent = number, arc = 0; arc < 2; ++arc) {
      parent -= random.between(1, reach);
      if (parent >= 0) {
        task.after.push_back({problem.tasks[parent].id});
      }
    }
    problem.tasks.push_back(task);
  }
  return problem;
}

Control control_with(double gap, int threads = 1) {
  return Control({.gap = gap, .threads = threads});
}

/// Stops after so many polls, each of which is about 20 ms after the last.
Control stopping_after(int polls, int threads = 1) {
  return Control({.threads = threads, .should_stop = [polls]() mutable { return polls-- == 0; }});
}

double checked_latency(const Model& model, const Outcome& outcome) {
  return testing::checked_figures(model, outcome).latency;
}

std::optional<identical::TickedNetwork> ticked(const Model& model, const Objective& objective) {
  return identical::in_ticks(model, compile::Index(compile::compile(model, objective)));
}

Outcome solve_identical(const Model& model, const Objective& objective, const Control& control,
                        std::optional<Schedule> start = std::nullopt) {
  Parameters parameters = testing::only(&Parameters::identical_share);
  parameters.local_share = model.task_count() > 50 ? 1 : 0;
  parameters.work_before_threads = 0;
  if (parameters.local_share > 0) {
    start = solve_heft(model, {}, control_with(0)).schedule;
  }
  return solve_exact(model, objective, control.with_parameters(parameters), std::move(start));
}

TEST(Identical, AgreesWithBruteForceOnRealTimes) {
  for (int seed = 0; seed < 150; ++seed) {
    const Model model(real_graph(seed, 5, 2 + seed % 2, 3));
    const double optimum = testing::brute_force_optimum(model, makespan).value();
    ASSERT_TRUE(ticked(model, makespan));
    const Model just = model.with_limits({.deadline = optimum});
    const Outcome outcome = solve_identical(just, makespan, control_with(0));
    EXPECT_NEAR(checked_latency(just, outcome), optimum, 1e-9) << seed;
    EXPECT_NEAR(outcome.bound, optimum, 1e-9) << seed;
    const Model tight = model.with_limits({.deadline = optimum * (1 - 1e-8)});
    EXPECT_TRUE(solve_identical(tight, makespan, control_with(0)).is_infeasible()) << seed;
  }
}

/// Makes times alike, and now and then each of the other things that tell cores apart.
Problem nearly_identical(int seed) {
  Random random(seed);
  Problem problem = testing::random_problem(seed, {.objective_limits = seed % 2 == 0});
  const auto often = [&] { return random.chance(0.85); };
  for (Device& device : problem.devices) {
    device.speed = often() ? 1 : device.speed;
    device.capabilities = {"camera", "gpu"};
    device.cores = often() && seed % 3 > 0 ? std::vector{Core{0.01}} : device.cores;
    device.energy = often() ? unlimited : device.energy;
  }
  for (Link& link : problem.links) {
    link = often() ? Link{link.from, link.to, 2} : link;
  }
  for (Task& task : problem.tasks) {
    task.time = 0.5 * random.between(0, 6);
    task.power = often() ? PerCore(1.0) : task.power;
    task.min_reliability = often() ? 0 : task.min_reliability;
  }
  return problem;
}

TEST(Identical, AppliesOnlyWhereItFindsTheOptimum) {
  int applied = 0;
  for (int seed = 0; seed < 1500; ++seed) {
    Random random(seed + 1'000'000);
    const Model model(nearly_identical(seed), static_cast<Duplication>(random.below(3)));
    const Objective objective{1.0 * random.between(0, 3), 1.0 * random.between(-1, 1),
                              10.0 * random.between(-1, 1), 2};
    if (!ticked(model, objective)) {
      continue;
    }
    ++applied;
    const Outcome outcome = solve_identical(model, objective, control_with(0));
    const auto optimum = testing::brute_force_optimum(model, objective);
    ASSERT_EQ(outcome.is_infeasible(), !optimum) << seed;
    if (optimum) {
      checked_latency(model, outcome);
      EXPECT_NEAR(objective(figures_of(model, *outcome.schedule)), *optimum, 1e-9) << seed;
      EXPECT_NEAR(outcome.bound, *optimum, 1e-9) << seed;
    }
  }
  EXPECT_GT(applied, 150);
  EXPECT_LT(applied, 1000);
}

TEST(Identical, FindsTheCommonGrain) {
  const auto tick = [](const std::vector<double>& times) {
    return ticked(Model(independent_tasks(2, times)), makespan).value().tick;
  };
  EXPECT_DOUBLE_EQ(tick({6, 0, 15, 9}), 3);
  EXPECT_DOUBLE_EQ(tick({0.1, 0.25, 0.3}), 0.05);
  EXPECT_DOUBLE_EQ(tick({1234.567, 0.002}), 0.001);
  EXPECT_DOUBLE_EQ(tick({1.0 / 3, 1.0 / 7}), 1.0 / 21);
  EXPECT_LT(tick({1, std::sqrt(2), std::sqrt(3), std::sqrt(5)}), 1e-9);
}

TEST(Identical, DecimalsMeetTheDeadlineThatTheyAddUpTo) {
  Problem problem = independent_tasks(2, {0.1, 0.2, 0.3});
  problem.limits.deadline = 0.3;
  const Model model(problem);
  EXPECT_DOUBLE_EQ(checked_latency(model, solve_identical(model, makespan, control_with(0))), 0.3);
}

TEST(Identical, HandlesTimesOfVeryDifferentSizes) {
  Problem problem = independent_tasks(2, {1e-20, 1e9, 1e9, 0});
  problem.tasks[0].output = 1e30;
  problem.tasks[1].after = problem.tasks[2].after = {{"t0"}};
  const Model model(problem);
  const Outcome outcome = solve_identical(model, makespan, control_with(0));
  EXPECT_DOUBLE_EQ(checked_latency(model, outcome), 2e9);
  EXPECT_DOUBLE_EQ(outcome.bound, 2e9);
}

TEST(Identical, StopsWithinTheGapWithATrueBound) {
  for (int seed = 0; seed < 20; ++seed) {
    const Model model(real_graph(seed, 12, 3, 6));
    const double optimum = solve_identical(model, makespan, control_with(0)).bound;
    const Outcome outcome = solve_identical(model, makespan, control_with(2));
    EXPECT_LE(outcome.bound, optimum + 1e-9);
    EXPECT_LE(checked_latency(model, outcome), outcome.bound + 2);
  }
}

TEST(Identical, RepeatsItselfAndKeepsAGoodStart) {
  const Model model(real_graph(3, 16, 3, 6));
  const Outcome best = solve_identical(model, makespan, control_with(0));
  EXPECT_EQ(solve_identical(model, makespan, control_with(0)).schedule, best.schedule);
  const Outcome hurried = solve_identical(model, makespan, stopping_after(0), best.schedule);
  EXPECT_DOUBLE_EQ(checked_latency(model, hurried), checked_latency(model, best));
}

TEST(Identical, SchedulesALargeGraphCloseToItsBound) {
  const Model model(real_graph(1, 20'000, 4, 200));
  const Outcome outcome = solve_identical(model, makespan, control_with(2000));
  EXPECT_LT(checked_latency(model, outcome), 1.1 * outcome.bound);
}

TEST(Identical, ThreadsShareTheirPlansAndStopWhenAsked) {
  for (const int tasks : {60, 3000}) {
    const Model model(real_graph(2, tasks, 4, 12));
    const Outcome outcome = solve_identical(model, makespan, stopping_after(6, 4));
    const double latency = checked_latency(model, outcome);
    EXPECT_LE(outcome.bound, latency);
    EXPECT_LT(latency, 1.5 * outcome.bound);
  }
}

} // namespace
} // namespace tercet
