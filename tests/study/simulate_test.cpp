#include <tercet/simulate.hpp>

#include "study/checked_schedule.hpp"
#include "study/simulate/replay.hpp"
#include "support/random_problem.hpp"

#include <tercet/check.hpp>
#include <tercet/error.hpp>
#include <tercet/solve.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

namespace tercet {
namespace {

/// Five standard deviations of a share of this many runs.
double sampling_error(double probability, double runs) {
  return 5 * std::sqrt(probability * (1 - probability) / runs) + 1 / runs;
}

template <class Visit> void for_each_solved_problem(int count, Visit visit) {
  for (int seed = 0; seed < count; ++seed) {
    SCOPED_TRACE(seed);
    Problem problem =
        testing::random_problem(seed, {.fewest_tasks = 4, .most_tasks = 9, .most_cores = 6});
    problem.limits = {};
    const Result result = solve(problem, {.method = Method::heft});
    if (!result.schedule.empty()) {
      visit(problem, result);
    }
  }
}

Problem one_task_problem(double failure_rate, double min_reliability) {
  return {.devices = {{.id = "d", .cores = {{failure_rate}, {failure_rate}}}},
          .tasks = {{.id = "t", .time = 10.0, .min_reliability = min_reliability}}};
}

TEST(Simulate, AgreesWithTheModelWithAndWithoutReplicas) {
  constexpr int runs = 20'000;
  std::array<int, 2> by_replicas{};
  for_each_solved_problem(120, [&](const Problem& problem, const Result& result) {
    const Simulation simulation = simulate(problem, result, {.runs = runs});
    EXPECT_DOUBLE_EQ(simulation.model_reliability, *result.reliability);
    EXPECT_NEAR(simulation.reliability, *result.reliability,
                sampling_error(*result.reliability, runs));
    const bool has_replicas = result.schedule.size() > problem.tasks.size();
    EXPECT_EQ(simulation.saves > 0, has_replicas);
    EXPECT_TRUE(std::ranges::is_sorted(simulation.tasks, std::greater<>(), &TaskFaults::failures));
    ++by_replicas[has_replicas ? 1 : 0];
  });
  EXPECT_GT(by_replicas[0], 10);
  EXPECT_GT(by_replicas[1], 10);
}

TEST(Simulate, CountsTheRunsThatAReplicaSaved) {
  constexpr int runs = 200'000;
  const Problem problem = one_task_problem(0.05, 0.8);
  const Simulation simulation = simulate(problem, solve(problem), {.runs = runs});
  const double fails = 1 - std::exp(-0.5);
  EXPECT_NEAR(1.0 * simulation.saves / runs, fails * (1 - fails), sampling_error(0.5, runs));
  EXPECT_NEAR(1.0 * simulation.failures / runs, fails * fails, sampling_error(0.5, runs));
  EXPECT_EQ(simulation.tasks[0].saves, simulation.saves);
  EXPECT_EQ(simulation.tasks[0].failures, simulation.failures);
}

TEST(Simulate, ItsIntervalHoldsTheModelsValueNineteenTimesInTwenty) {
  const Problem problem = one_task_problem(0.02, 0);
  const Result result = solve(problem);
  int held = 0;
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    const auto [low, high] =
        simulate(problem, result, {.runs = 500, .seed = seed}).confidence_interval;
    held += low <= *result.reliability && *result.reliability <= high ? 1 : 0;
  }
  EXPECT_NEAR(held, 950, 25);
}

TEST(Simulate, ZeroJitterReproducesTheLatency) {
  for_each_solved_problem(300, [](const Problem& problem, const Result& result) {
    const LatencySpread latency = simulate(problem, result, {.runs = 3}).latency;
    EXPECT_DOUBLE_EQ(latency.min, *result.latency);
    EXPECT_DOUBLE_EQ(latency.max, *result.latency);
  });
}

TEST(Simulate, ACopyThatIsHeldBackOnPurposeKeepsItsStart) {
  const Problem problem = one_task_problem(0, 0);
  const Result late{.schedule = {{.task = "t", .core = "d.1", .start = 100, .finish = 110}}};
  EXPECT_EQ(simulate(problem, late).latency.p50, 110);
  EXPECT_NEAR(simulate(problem, late, {.jitter = 0.5}).latency.min, 105, 0.01);
}

TEST(Simulate, JitterGivesPercentilesAndMissedDeadlines) {
  Problem problem = one_task_problem(0, 0);
  problem.limits.deadline = 11;
  const Simulation simulation = simulate(problem, solve(problem), {.jitter = 0.2});
  EXPECT_NEAR(simulation.latency.mean, 10, 0.03); // Even, from 8 s to 12 s.
  EXPECT_NEAR(simulation.latency.p50, 10, 0.03);
  EXPECT_NEAR(simulation.latency.p90, 11.6, 0.03);
  EXPECT_NEAR(simulation.latency.p99, 11.96, 0.03);
  EXPECT_NEAR(simulation.missed_deadlines, 0.25, 0.01);
}

/// The checker is given the jittered run as a schedule of a problem that has the jittered times.
TEST(Simulate, JitteredRunsKeepEveryResourceRule) {
  int runs = 0;
  for_each_solved_problem(600, [&](Problem problem, const Result& result) {
    if (result.schedule.size() > problem.tasks.size()) {
      return; // A problem cannot give two copies on one core different times.
    }
    const CheckedSchedule plan(Model(problem), result);
    Replay replay(plan.model(), plan.schedule(), {.jitter = 0.9});
    Random random(7);
    for (Device& device : problem.devices) {
      device.energy = unlimited;
    }
    for (Link& link : problem.links) {
      link.bandwidth *= 20; // No transfer is shortened by more.
    }
    for (int round = 0; round < 10; ++round, ++runs) {
      replay.run(random);
      Result jittered;
      for (int copy = 0; copy < plan.copy_count(); ++copy) {
        Task& task = problem.tasks[plan.copies()[copy].task];
        const std::string core = plan.model().core_name(plan.copies()[copy].core);
        const int step = replay.step_of({plan.copies()[copy].task, 0});
        const double start = replay.last_run().starts[step];
        const double length = replay.last_run().lengths[step];
        task.time = std::map<std::string, double>{{core, length}};
        task.min_reliability = 0;
        jittered.schedule.push_back(
            {.task = task.id, .core = core, .start = start, .finish = start + length});
      }
      const std::vector<Violation> violations = check(problem, jittered);
      ASSERT_TRUE(violations.empty()) << violations.front().message;
    }
  });
  EXPECT_GT(runs, 1000);
}

TEST(Simulate, RepeatsForASeedAndStopsWhenAsked) {
  const Problem problem = one_task_problem(0.05, 0);
  const Result result = solve(problem);
  const SimulateOptions options{.runs = 1000, .seed = 5, .jitter = 0.1};
  EXPECT_EQ(simulate(problem, result, options), simulate(problem, result, options));
  EXPECT_NE(simulate(problem, result, options).latency,
            simulate(problem, result, {.runs = 1000, .jitter = 0.1}).latency);
  EXPECT_LT(simulate(problem, result, {.runs = INT64_MAX, .should_stop = [] { return true; }}).runs,
            1'000'000);
}

TEST(Simulate, RefusesBadOptionsAndABrokenResult) {
  const Problem problem = one_task_problem(0.05, 0.8);
  Result result = solve(problem);
  EXPECT_THROW(simulate(problem, result, {.runs = 0}), InputError);
  EXPECT_THROW(simulate(problem, result, {.jitter = 1.5}), InputError);
  EXPECT_THROW(simulate(problem, {}), InputError);
  result.schedule.pop_back();
  EXPECT_THROW(simulate(problem, result), InputError);
}

} // namespace
} // namespace tercet
