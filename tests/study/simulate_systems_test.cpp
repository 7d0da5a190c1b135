#include <tercet/simulate.hpp>

#include "support/random_problem.hpp"

#include <tercet/error.hpp>
#include <tercet/solve.hpp>

#include <gtest/gtest.h>

#include <algorithm>

namespace tercet {
namespace {

template <class Visit> void for_each_system(const std::vector<Feature>& features, Visit visit) {
  int solved = 0;
  for (int seed = 0; seed < 250; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = testing::random_problem(
        seed, {.fewest_tasks = 3, .most_tasks = 6, .most_cores = 5, .features = features});
    if (const Result result = solve(problem, {.method = Method::heft}); result.latency) {
      visit(problem, result);
      ++solved;
    }
  }
  EXPECT_GT(solved, 40);
}

TEST(SimulateSystems, TheStatedTimesGiveTheResultsFigures) {
  for_each_system(testing::all_features, [](const Problem& problem, const Result& result) {
    // So little jitter changes nothing, but makes runs follow each other.
    const Simulation simulation = simulate(problem, result, {.runs = 20, .jitter = 1e-15});
    EXPECT_NEAR(simulation.latency.max, *result.latency, 1e-8);
    EXPECT_NEAR(simulation.latency.min, *result.latency, 1e-8);
    EXPECT_EQ(simulation.missed_deadlines + simulation.missed_task_deadlines, 0);
    EXPECT_FALSE(simulation.backlog && simulation.backlog->builds_up);
    if (!result.worst_latency) {
      EXPECT_NEAR(simulation.energy.mean, *result.energy, 1e-8);
    }
  });
}

TEST(SimulateSystems, RunsWithinTheBudgetReachTheWorstLatencyAndNeverPassIt) {
  int later = 0;
  const std::vector features{Feature::overruns, Feature::medium,    Feature::latency,
                             Feature::release,  Feature::send_once, Feature::task_deadline};
  for_each_system(features, [&](const Problem& problem, const Result& result) {
    if (result.worst_latency <= result.latency) {
      return;
    }
    ++later;
    const int budget = *problem.limits.overruns;
    const Simulation simulation = simulate(problem, result, {.runs = 400, .overruns = budget});
    EXPECT_EQ(simulation.over_worst_latency, 0);
    EXPECT_EQ(simulation.missed_deadlines + simulation.missed_task_deadlines, 0);
    if (budget == 1 || budget == all_overruns) {
      EXPECT_NEAR(simulation.latency.max, *result.worst_latency, 1e-9);
    }
  });
  EXPECT_GT(later, 20);
}

/// Two cameras each send a frame to the hub, which takes 1 s on the channel that they share.
Problem two_senders() {
  const auto link = [](const char* from) {
    return Link{.from = from, .to = "hub", .bandwidth = 1, .latency = 0.5, .medium = "wifi"};
  };
  return {.devices = {{.id = "a"}, {.id = "b"}, {.id = "hub", .idle_power = 2}},
          .links = {link("a"), link("b")},
          .tasks = {{.id = "left", .output = 1, .only_on = {"a"}},
                    {.id = "right", .output = 1, .only_on = {"b"}},
                    {.id = "join", .after = {{"left"}, {"right"}}, .only_on = {"hub"}}}};
}

TEST(SimulateSystems, HopsTakeTurnsAndIdlePowerFollowsTheLatency) {
  Problem problem = two_senders();
  problem.tasks[2].deadline = 2.7;
  const Simulation simulation = simulate(problem, solve(problem), {.runs = 20'000, .jitter = 0.2});
  EXPECT_EQ(simulation.latency.planned, 2.5);
  EXPECT_NEAR(simulation.latency.mean, 2.5, 0.01);
  EXPECT_NEAR(simulation.latency.max, 2.9, 0.02); // The link's own latency does not vary.
  EXPECT_NEAR(simulation.energy.max, 2 * simulation.latency.max, 1e-9);
  EXPECT_NEAR(simulation.missed_task_deadlines, 0.125, 0.015);
  EXPECT_EQ(std::ranges::find(simulation.tasks, "join", &TaskFaults::task)->missed_deadlines,
            simulation.missed_task_deadlines);
}

TEST(SimulateSystems, DelayBuildsUpOnlyWithoutSlack) {
  const auto backlog_at = [](double period) {
    Problem problem = two_senders();
    problem.limits.period = period;
    return *simulate(problem, solve(problem), {.runs = 20'000, .jitter = 0.5}).backlog;
  };
  EXPECT_TRUE(backlog_at(2).builds_up);
  EXPECT_FALSE(backlog_at(2.4).builds_up);
  EXPECT_GT(backlog_at(2.4).late_latency, 2.52); // But some runs do wait for the one before.
  EXPECT_NEAR(backlog_at(3).late_latency, 2.5, 0.02);
}

TEST(SimulateSystems, OverlappingRunsShareMemory) {
  const Problem problem{
      .devices = {{.id = "d", .memory = 1, .cores = {{}, {}}}},
      .tasks = {{.id = "a", .time = 1.0, .memory = 1, .only_on = {"d.1"}},
                {.id = "b", .after = {{"a"}}, .time = 1.0, .memory = 1, .only_on = {"d.2"}}},
      .limits = {.period = 2}};
  EXPECT_TRUE(
      simulate(problem, solve(problem), {.runs = 20'000, .jitter = 0.5}).backlog->builds_up);
}

TEST(SimulateSystems, RefusesWhatItCannotReplay) {
  Problem problem = two_senders();
  EXPECT_THROW(simulate(problem, solve(problem), {.overruns = 1}), InputError);
  problem.links[0].latency = 1e7;
  problem.limits.period = 4;
  const Result result = solve(problem);
  ASSERT_TRUE(result.latency);
  EXPECT_THROW(simulate(problem, result), InputError);
}

} // namespace
} // namespace tercet
