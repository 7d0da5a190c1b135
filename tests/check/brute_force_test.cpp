#include "check/checker.hpp"
#include "solve/make_result.hpp"
#include "support/brute_force.hpp"
#include "support/solved_case.hpp"

#include <gtest/gtest.h>

#include <cmath>

// The brute force judges the methods, so it is held to answers worked out by hand and to the
// checker.

namespace tercet::testing {
namespace {

std::optional<double> least_latency(const Problem& problem) {
  return brute_force_optimum(Model(problem), {.per_second = 1});
}

Task task_on(const std::string& device, const std::string& id, double time,
             std::vector<Dependency> after = {}) {
  return {.id = id, .after = std::move(after), .time = time, .only_on = {device}};
}

TEST(BruteForce, LetsAHopWaitForAMoreUrgentOne) {
  const Problem problem{.devices = {{.id = "A"}, {.id = "B", .cores = {{}, {}}}},
                        .links = {{.from = "A", .to = "B", .bandwidth = 1, .medium = "air"}},
                        .tasks = {task_on("A", "bulk", 0), task_on("A", "alarm", 1),
                                  task_on("B", "store", 1, {{"bulk", 4}}),
                                  task_on("B", "react", 6, {{"alarm", 1}})}};
  EXPECT_EQ(least_latency(problem), 8);
}

TEST(BruteForce, WaitsForTheNextRunThoughTheCoreIsFreeInItsOwn) {
  Problem problem{.devices = {{.id = "A"}, {.id = "B"}},
                  .links = {{"A", "B", 1}, {"B", "A", 1}},
                  .tasks = {task_on("A", "a", 2), task_on("B", "b", 3, {{"a"}}),
                            task_on("A", "c", 2, {{"b"}})}};
  EXPECT_EQ(least_latency(problem), 7);
  problem.limits.period = 4;
  EXPECT_NEAR(least_latency(problem).value_or(0), 8, 1e-8);
  problem.limits.period = 3.9;
  EXPECT_EQ(least_latency(problem), std::nullopt);
}

TEST(BruteForce, OrdersCopiesThatWouldOverflowIfOneRanLate) {
  Problem problem{.devices = {{.id = "A", .memory = 1, .cores = {{}, {}}}},
                  .tasks = {{.id = "a", .time = 2.0, .memory = 1, .overrun = 1},
                            {.id = "b", .time = 1.0, .memory = 1, .release = 2, .overrun = 1}}};
  EXPECT_EQ(least_latency(problem), 3);
  problem.limits.overruns = 1;
  EXPECT_EQ(least_latency(problem), 5);
  problem.limits.overruns = all_overruns;
  EXPECT_EQ(least_latency(problem), 6);
}

Model without(const Model& model, Feature feature) {
  Problem problem = model.problem();
  const auto lift = [&](Feature key, auto& field) {
    if (key == feature) {
      field = {};
    }
  };
  for (Link& link : problem.links) {
    lift(Feature::latency, link.latency);
    lift(Feature::medium, link.medium);
  }
  for (Device& device : problem.devices) {
    lift(Feature::idle_power, device.idle_power);
    lift(Feature::levels, device.levels);
    lift(Feature::levels, device.fixed_level);
    lift(Feature::fixed_level, device.fixed_level);
  }
  for (Task& task : problem.tasks) {
    lift(Feature::release, task.release);
    lift(Feature::task_deadline, task.deadline);
  }
  lift(Feature::send_once, problem.send_once);
  lift(Feature::period, problem.limits.period);
  lift(Feature::overruns, problem.limits.overruns);
  return Model(problem, model.duplication());
}

/// Returns whether the case has a schedule. The checker then agrees with its figures.
bool expect_checker_agrees(const SolvedCase& solved) {
  if (!solved.optimum) {
    return false;
  }
  Result result = make_result(solved.model, {}, {}, {.schedule = solved.schedule}, 0);
  const Figures& figures = solved.figures;
  result.worst_latency = figures.latency;
  result.energy = figures.energy;
  result.log_reliability = figures.log_reliability;
  for (const Violation& violation : find_violations(solved.model, result)) {
    ADD_FAILURE() << violation.message;
  }
  return true;
}

TEST(BruteForce, PassesTheCheckerWithEachKeyAndEachKeyMatters) {
  for (const Feature feature : all_features) {
    int changed = 0;
    for (int seed = 0; seed < (changed < 2 ? 150 : 50); ++seed) {
      SCOPED_TRACE(std::string(key_of(feature)) + ", seed " + std::to_string(seed));
      const SolvedCase solved = solved_case_with(seed, {feature});
      if (expect_checker_agrees(solved) && changed < 2) {
        const auto lifted = brute_force(without(solved.model, feature), solved.objective, 30'000);
        const double other = lifted.optimum ? solved.objective(lifted.optimum->figures) : unlimited;
        changed += lifted.is_complete && std::abs(other - *solved.optimum) > 1e-6 ? 1 : 0;
      }
    }
    EXPECT_GE(changed, 2) << key_of(feature);
  }
}

TEST(BruteForce, PassesTheCheckerWithAllKeysTogether) {
  int feasible = 0;
  for (int seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    feasible += expect_checker_agrees(solved_case_with(seed, all_features)) ? 1 : 0;
  }
  EXPECT_GT(feasible, 50);
  EXPECT_LT(feasible, 100);
}

} // namespace
} // namespace tercet::testing
