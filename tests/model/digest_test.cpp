#include "model/digest.hpp"

#include <tercet/io.hpp>
#include <tercet/pareto.hpp>
#include <tercet/solve.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <set>

namespace tercet {
namespace {

Problem digest_sample(const std::string& name) {
  return load_problem(TERCET_SOURCE_DIR "/tests/io/samples/" + name);
}

// Saved results hold such values, so these may never change.
TEST(Digest, IsTheSameInEveryRelease) {
  EXPECT_EQ(digest_of(digest_sample("problem.yaml")), "bf46dc68bb3fec05");
  EXPECT_EQ(digest_of(digest_sample("systems.yaml")), "2a3abc8d767d0381");
}

TEST(Digest, IgnoresWhatHasNoEffect) {
  const Problem first = parse_problem(R"(
name: one
devices: [{id: a, energy: 0.07 Wh, capabilities: [x, y]}, {id: b, tier: hub}]
links: [{between: [a, b], bandwidth: 8 Mbit/s}]
tasks: [{id: s, time: 120 ms, command: [ls]}, {id: t, time: 1}, {id: u, after: [s, t], time: 1}]
deadline: unlimited
overruns: 0
objective: {weights: {latency: 3, energy: 3, reliability: 3}})");
  const Problem second = parse_problem(R"(
devices: [{id: a, energy: 252, capabilities: [y, x]}, {id: b, speed: 1}]  # A comment.
links: [{from: b, to: a, bandwidth: 1e6}, {from: a, to: b, bandwidth: 1 MB/s}]
tasks: [{id: u, after: [t, s], time: 1}, {id: t, time: 1000 ms}, {id: s, time: 0.12}])");
  ASSERT_NE(first.devices[0].energy, second.devices[0].energy) << "they differ in the last bit";
  EXPECT_EQ(digest_of(first), digest_of(second));
}

TEST(Digest, ChangesWithEveryFigure) {
  Problem problem = digest_sample("systems.yaml");
  std::set<std::string> seen{digest_of(problem)};
  const auto expect_new = [&] {
    EXPECT_TRUE(seen.insert(digest_of(problem)).second) << seen.size();
  };
  Device& hub = problem.devices[2];
  Link& link = problem.links[0];
  Task& task = problem.tasks[2];
  Limits& limits = problem.limits;
  for (double* value : {&hub.memory,
                        &hub.storage,
                        &hub.energy,
                        &hub.speed,
                        &hub.idle_power,
                        &hub.cores[3].failure_rate,
                        &hub.levels[1].speed,
                        &hub.levels[1].power,
                        &hub.levels[1].failure_rate,
                        &link.bandwidth,
                        &link.send_energy,
                        &link.receive_energy,
                        &link.latency,
                        &link.overrun,
                        &task.memory,
                        &task.storage,
                        &task.output,
                        &task.min_reliability,
                        &task.release,
                        &task.overrun,
                        &std::get<0>(task.time),
                        &std::get<0>(task.power),
                        &std::get<1>(problem.tasks[1].time)["cam1"]}) {
    *value = 0.625;
    expect_new();
  }
  for (std::optional<double>* value :
       {&task.deadline, &task.after[0].data, &problem.critical_path_factor, &limits.deadline,
        &limits.max_energy, &limits.min_reliability, &limits.period, &limits.overrun,
        &problem.rates->latency, &problem.rates->energy, &problem.rates->failure}) {
    *value = 0.625;
    expect_new();
  }
  for (std::string* name :
       {&hub.id, &hub.cores[0].group, &hub.levels[0].id, &link.from, &link.to, &link.medium,
        &task.id, &task.needs, &task.after[0].task, task.only_on.data()}) {
    *name = "other";
    expect_new();
  }
  const std::vector<std::function<void()>> edits{
      [&] { hub.fixed_level = false; },
      [&] { hub.capabilities = {"siren"}; },
      [&] { hub.cores.emplace_back(); },
      [&] { problem.send_once = false; },
      [&] { limits.overruns = 1; },
      [&] { task.min_reliability = 1 - 1e-14; },
      [&] { task.min_reliability = 1 - 1e-15; },
      [&] { problem.rates.reset(); },
      [&] { problem.weights.energy = 2; },
      [&] {
        problem.ranges.energy = Range{0, 1};
      },
      [&] { std::swap(problem.ranges.energy, problem.ranges.latency); },
      [&] { std::ranges::reverse(problem.devices); }};
  for (const auto& edit : edits) {
    edit();
    expect_new();
  }
}

TEST(Digest, TellsAResultOfAnEditedProblem) {
  Problem problem{.devices = {{.id = "d"}}, .tasks = {{.id = "t", .time = 1.0}}};
  const Result result = solve(problem, {.weights = Weights{1, 0, 0}, .limits = {.deadline = 5}});
  const Result point = pareto(problem, {.threads = 1}).points.at(0);
  EXPECT_FALSE(is_stale(problem, result));
  EXPECT_FALSE(is_stale(problem, point));
  problem.tasks[0].power = 1.0;
  EXPECT_TRUE(is_stale(problem, result));
  EXPECT_TRUE(is_stale(problem, point));
  EXPECT_FALSE(is_stale(problem, Result{}));
}

} // namespace
} // namespace tercet
