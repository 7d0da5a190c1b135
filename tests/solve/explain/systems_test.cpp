#include "solve/explain/explain.hpp"

#include "solve/exact.hpp"
#include "solve/explain/overload.hpp"
#include "solve/explain/repair.hpp"
#include "solve/explain/rounding.hpp"
#include "solve/explain/trial.hpp"
#include "solve/solve.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"

#include <tercet/io.hpp>

#include <gtest/gtest.h>

#include <set>
#include <span>

namespace tercet::explain {
namespace {

bool can_be_scheduled(const Model& model) {
  return testing::brute_force_optimum(model, {}).has_value();
}

Model random_system(int seed) {
  Problem problem = testing::random_problem(seed, {.most_tasks = 3,
                                                   .most_cores = 3,
                                                   .objective_limits = true,
                                                   .features = testing::all_features,
                                                   .groups = true});
  return Model(problem, seed % 4 == 0 ? Duplication::selective : Duplication::none);
}

std::vector<std::string> reasons_of(const Problem& problem, const Limits& limits = {}) {
  return explain_infeasibility(Model(problem, Duplication::selective, limits),
                               Control({.threads = 1}));
}

TEST(ExplainSystems, SimpleCausesAreProofs) {
  std::set<std::string> kinds;
  for (int seed = 0; seed < 1500; ++seed) {
    const Model model = random_system(seed);
    const std::vector<std::string> causes = simple_causes(model);
    if (!causes.empty()) {
      EXPECT_FALSE(can_be_scheduled(model)) << seed << ": " << causes.front();
      kinds.insert(causes.front().substr(0, 10));
    }
  }
  EXPECT_TRUE(kinds.contains("The period") && kinds.contains("Idle power"));
}

TEST(ExplainSystems, ConflictsAndRepairsHold) {
  std::set<Kind> repaired;
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = random_system(seed);
    if (can_be_scheduled(model)) {
      continue;
    }
    const Control control({.threads = 1});
    const Conflict conflict = find_conflict(model, control);
    if (!conflict.keeps_thresholds) {
      EXPECT_FALSE(
          can_be_scheduled(changed(model, lifting(without(limits_of(model), conflict.limits)))));
    }
    for (Repair& repair : find_repairs(model, conflict, control)) {
      const Model ruled = model.with_duplication(repair.duplication.value_or(model.duplication()));
      EXPECT_TRUE(can_be_scheduled(changed(ruled, repair.changes)));
      for (auto& [limit, value] :
           repair.is_least ? std::span(repair.changes) : std::span<Change>()) {
        repaired.insert(limit.kind);
        if (limit.kind != Kind::only_on && (limit.kind != Kind::release || value > 0)) {
          const double printed = std::exchange(value, next_stricter(limit, value));
          EXPECT_FALSE(can_be_scheduled(changed(model, repair.changes)));
          value = printed;
        }
      }
    }
  }
  for (const Kind kind : {Kind::period, Kind::task_deadline, Kind::release}) {
    EXPECT_TRUE(repaired.contains(kind)) << static_cast<int>(kind);
  }
}

TEST(ExplainSystems, TightensABatteryUnderThePeriodThatItRepairs) {
  const Problem problem = parse_problem(R"(
    devices: [{id: d, cores: 2, idle_power: 1, energy: 1}]
    tasks: [{id: a, time: 2}, {id: b, time: 2, after: a}]
    period: 1)");
  EXPECT_TRUE(reasons_of(problem).back().starts_with(
      "Repair: raise the period to 2 s and raise the energy of device 'd' to 2 J (all are needed, "
      "and none can be smaller)."));
}

TEST(ExplainSystems, AnOverloadIsAProof) {
  int overloaded = 0;
  for (int seed = 0; seed < 400; ++seed) {
    const Problem problem =
        testing::random_problem(seed, {.fewest_tasks = 3,
                                       .most_tasks = 4,
                                       .most_cores = 3,
                                       .features = {Feature::medium, Feature::send_once}});
    const Model model(problem, Duplication::none, {.period = 2.0 + seed % 4});
    if (simple_causes(model).empty() && overload_sentence(model, Control({.threads = 1}))) {
      EXPECT_FALSE(can_be_scheduled(model)) << seed;
      ++overloaded;
    }
  }
  EXPECT_GE(overloaded, 5);
}

TEST(ExplainSystems, NamesWhatTwelveCamerasOverload) {
  const Model model(load_problem(TERCET_SOURCE_DIR "/tests/data/sites/twelve-cameras.yaml"),
                    Duplication::selective);
  const Control control =
      Control({.time_limit = unlimited, .threads = 1}).with_parameters({.most_work = 1e8});
  EXPECT_TRUE(solve_exact(model, {.per_second = 1}, control).is_infeasible());
  EXPECT_EQ(
      overload_sentence(model, control),
      "The period (200 ms) cannot be kept: however the tasks are placed, they overload medium "
      "'wifi', medium 'up' or the cores of 'hub'.");
}

TEST(ExplainSystems, ARepairThatIsNotProvedLeastIsEasyToMeet) {
  Problem problem = load_problem(TERCET_SOURCE_DIR "/tests/data/sites/site-300.json");
  problem.tasks.resize(72);
  const Model model(problem, Duplication::selective, {.deadline = 0.3});
  const Control control = Control({.time_limit = unlimited, .threads = 1})
                              .with_parameters({.most_work = 1e6, .easy_work = 3e5});
  const std::vector<Repair> repairs = find_repairs(model, {{{Kind::deadline}}}, control);
  ASSERT_FALSE(repairs.empty());
  EXPECT_FALSE(repairs[0].is_least);
  const SolveOptions options{.limits = {.deadline = repairs[0].changes.at(0).value},
                             .time_limit = unlimited,
                             .threads = 1};
  EXPECT_FALSE(solve(problem, options, control.with_parameters({.most_work = 1e7}), nullptr)
                   .schedule.empty());
}

/// A hub sends two frames of 151 kB to the cloud, over an uplink of 10 Mbit/s.
Problem uploads() {
  Problem problem{
      .devices = {{.id = "hub"}, {.id = "cloud"}},
      .links = {{.from = "hub", .to = "cloud", .bandwidth = 1.25e6, .medium = "uplink"}}};
  for (const std::string side : {"left", "right"}) {
    problem.tasks.push_back({.id = side, .time = 0.01, .output = 151e3, .only_on = {"hub"}});
    problem.tasks.push_back({.id = "store " + side, .after = {{side}}, .needs = "disk"});
  }
  problem.devices[1].capabilities = {"disk"};
  return problem;
}

TEST(ExplainSystems, NamesTheBottleneckAndThePeriodThatCanBeKept) {
  const std::vector<std::string> reasons = reasons_of(uploads(), {.period = 0.2});
  ASSERT_GE(reasons.size(), 2);
  EXPECT_EQ(reasons[0], "The period (200 ms) cannot be kept: medium 'uplink' must send for at "
                        "least 241.6 ms in each run, so it needs 12.1 Mbit/s and has 10 Mbit/s.");
  EXPECT_EQ(reasons[1], "Repair: raise the period to 241.6 ms, or 4.139 Hz (the least that works). "
                        "The busiest is then medium 'uplink', for 241.6 ms of each period.");
  EXPECT_EQ(reasons_of(uploads(), {.period = 1e-9})[1], reasons[1]);
}

TEST(ExplainSystems, OneTransferServesAllThatShareIt) {
  Problem problem = uploads();
  problem.tasks[3].after = {{"left"}};
  problem.limits.period = 0.2;
  EXPECT_EQ(simple_causes(Model(problem)).size(), 1);
  problem.send_once = true;
  EXPECT_TRUE(simple_causes(Model(problem)).empty());
}

Problem in_a_row() {
  return {.devices = {{.id = "d"}},
          .tasks = {{.id = "a", .time = 1.0}, {.id = "b", .after = {{"a"}}, .time = 2.0}}};
}

TEST(ExplainSystems, GivesTheDeadlineThatCanBePromised) {
  EXPECT_EQ(
      reasons_of(in_a_row(), {.deadline = 4, .overruns = all_overruns, .overrun = 0.5}),
      (std::vector<std::string>{
          "No schedule meets the deadline (4 s) and the overruns (all) together; drop any one of "
          "these, and the rest of them can be met.",
          "Repair: raise the deadline to 4.5 s, which holds even if everything runs late (the "
          "least that works).",
          "Repair: lower the overruns to 1 (the most that works)."}));
}

TEST(ExplainSystems, NamesWindowsAndOnlyOn) {
  Problem problem = in_a_row();
  problem.devices.push_back({.id = "slow", .speed = 0.5});
  problem.links = {{"slow", "d", 1}};
  problem.tasks[0].only_on = {"slow"};
  problem.tasks[0].release = 1;
  problem.tasks[1].deadline = 4;
  EXPECT_EQ(reasons_of(problem),
            (std::vector<std::string>{
                "No schedule meets the deadline of task 'b' (4 s), the release of task 'a' (1 s) "
                "and the only_on of task 'a' ('slow') together; drop any one of these, and the "
                "rest of them can be met.",
                "Repair: raise the deadline of task 'b' to 5 s (the least that works).",
                "Repair: lower the release of task 'a' to 0 s (the most that works).",
                "Repair: drop the only_on of task 'a' (that is enough)."}));
}

TEST(ExplainSystems, SetsIdlePowerAgainstTheBattery) {
  Problem problem = in_a_row();
  problem.devices[0].idle_power = 2;
  problem.devices[0].energy = 5;
  EXPECT_EQ(reasons_of(problem),
            (std::vector<std::string>{
                "Idle power alone passes the energy of device 'd' (5 J): 2 W for the shortest "
                "possible run of 3 s is 6 J.",
                "Repair: raise the energy of device 'd' to 6 J (the least that works)."}));
}

} // namespace
} // namespace tercet::explain
