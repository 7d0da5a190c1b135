#include "check/antichain.hpp"
#include "model/random.hpp"

#include <tercet/check.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <numeric>

namespace tercet::testing {
namespace {

/// Two sensors on a camera send to the cloud through a hub, over a shared radio. Each test starts
/// from a feasible schedule, written by hand, and breaks one thing.
class SystemsChecker : public ::testing::Test {
protected:
  SystemsChecker() {
    problem.devices = {
        {.id = "cam", .cores = {{}, {.group = "dsp"}}}, {.id = "hub"}, {.id = "sky"}};
    problem.links = {{"cam", "hub", 2, 1, 0, 0.5, "radio"}, {"hub", "sky", 4, 0, 0, 1}};
    problem.tasks = {{.id = "a", .time = 1.0, .power = 1.0, .memory = 6, .output = 4},
                     {.id = "b", .time = 1.0, .power = 1.0, .memory = 6, .output = 2},
                     {.id = "c", .after = {{"a"}, {"b"}}, .time = 1.0}};
    result.schedule = {{"a", Copy::primary, "cam", "cam.1", 0, 1},
                       {"b", Copy::primary, "cam", "cam.2", 1, 2},
                       {"c", Copy::primary, "sky", "sky.1", 6, 7}};
    result.transfers = {{.from_task = "a",
                         .to_task = "c",
                         .hops = {{"cam", "hub", 1, 3.5}, {"hub", "sky", 3.5, 5.5}}},
                        {.from_task = "b",
                         .to_task = "c",
                         .hops = {{"cam", "hub", 3, 4.5}, {"hub", "sky", 4.5, 6}}}};
  }

  void add_task(const Task& task, const std::string& core, double start) {
    problem.tasks.push_back(task);
    result.schedule.push_back(
        {task.id, Copy::primary, "", core, start, start + std::get<double>(task.time)});
  }

  void expect_pass() const {
    for (const Violation& violation : check(problem, result)) {
      ADD_FAILURE() << violation.message;
    }
  }

  void expect_fault(Rule rule, const std::string& words) const {
    const std::vector<Violation> violations = check(problem, result);
    ASSERT_EQ(violations.size(), 1U) << words << (violations.empty() ? "" : violations[0].message);
    EXPECT_EQ(violations[0].rule, rule) << violations[0].message;
    EXPECT_NE(violations[0].message.find(words), std::string::npos) << violations[0].message;
  }

  TransferHop& hop(int transfer, int number) { return result.transfers[transfer].hops[number]; }

  Problem problem;
  Result result;
};

TEST_F(SystemsChecker, FreesAMediumWhileDataIsStillOnItsWay) { expect_pass(); }

TEST_F(SystemsChecker, SendsOneHopAtATimeOnAMedium) {
  hop(1, 0) = {"cam", "hub", 2.5, 4};
  expect_fault(Rule::medium, "both use medium 'radio' from 2.5 s to 3 s");
}

TEST_F(SystemsChecker, HoldsHopsToTheirRoute) {
  result.transfers[0].hops = {{"cam", "sky", 1, 5.5}};
  expect_fault(Rule::route, "its route, from 'cam' to 'hub' to 'sky'");
}

TEST_F(SystemsChecker, HoldsHopsToTheirTimesAndOrder) {
  hop(0, 1).finish = 4.5;
  expect_fault(Rule::route, "takes 2 s to arrive");
  hop(0, 1) = {"hub", "sky", 3, 5};
  expect_fault(Rule::route, "before the hop before it arrives at 3.5 s");
  hop(0, 1) = {"hub", "sky", 4.5, 6.5};
  expect_fault(Rule::precedence, "before the data of 'a' arrives at 6.5 s");
  hop(0, 1) = {"hub", "sky", 4, 6};
  hop(0, 0) = {"cam", "hub", 0.5, 3};
  expect_fault(Rule::route, "before its sender ends at 1 s");
}

TEST_F(SystemsChecker, StartsUnlistedHopsAtOnce) {
  result.transfers[0].hops.clear();
  expect_fault(Rule::route, "uses medium 'radio', but is not listed");
  result.transfers.clear();
  expect_fault(Rule::medium, "the result lists no hops");
  problem.links[0].medium.clear();
  expect_pass();
}

TEST_F(SystemsChecker, RefusesATransferThatNothingNeeds) {
  result.transfers.push_back(result.transfers[0]);
  expect_fault(Rule::route, "more than once");
  result.transfers.back().to_task = "b";
  expect_fault(Rule::route, "no such transfer");
}

TEST_F(SystemsChecker, SharesAnOutputButNotAnArcsOwnData) {
  problem.send_once = true;
  add_task({.id = "d", .after = {{"a"}}, .time = 0.5}, "sky.1", 5.5);
  result.transfers[0].to_task = "d";
  result.energy = 8;
  expect_pass();
  problem.tasks.back().after[0].data = 4;
  EXPECT_EQ(check(problem, result).at(0).rule, Rule::route);
}

TEST_F(SystemsChecker, ScalesACopyByItsLevel) {
  problem.devices[0].levels = {{"full"}, {"eco", 0.5, 0.25, 3}};
  problem.devices[0].cores[1].failure_rate = 0.01;
  result.schedule[0].level = "full";
  expect_fault(Rule::level, "'b' has no level, but 'cam' runs at 'full' or 'eco'");
  result.schedule[1].level = "eco";
  expect_fault(Rule::placement, "takes 2 s on 'cam.2' at level 'eco'");
  result.schedule[1].finish = 3;
  result.energy = 7.5;
  result.log_reliability = -0.06;
  expect_pass();
  problem.devices[0].fixed_level = true;
  expect_fault(Rule::level, "'a' runs at 'full' and 'b' at 'eco'");
  problem.devices[0].fixed_level = false;
  result.schedule[2].level = "eco";
  expect_fault(Rule::level, "'sky' has no levels");
}

TEST_F(SystemsChecker, ReadsGroupsAndOnlyOn) {
  problem.tasks[1].time = std::map<std::string, double>{{"cam", 5}, {"cam.dsp", 1}};
  problem.tasks[1].only_on = {"cam.dsp"};
  expect_pass();
  problem.tasks[0].only_on = {"cam.dsp", "hub"};
  expect_fault(Rule::placement, "only on 'cam.dsp' or 'hub'");
}

TEST_F(SystemsChecker, KeepsTasksInTheirWindows) {
  problem.tasks[1].release = 1;
  problem.tasks[1].deadline = 2;
  expect_pass();
  problem.tasks[1].release = 1.5;
  expect_fault(Rule::window, "before its release at 1.5 s");
  problem.tasks[1].release = 0;
  problem.tasks[1].deadline = 1.5;
  expect_fault(Rule::window, "after its own deadline of 1.5 s");
}

TEST_F(SystemsChecker, DrawsIdlePowerUntilTheLatencyOrForOnePeriod) {
  problem.devices[1].idle_power = 2;
  result.energy = 22;
  expect_pass();
  problem.devices[1].energy = 13;
  expect_fault(Rule::energy, "'hub' uses 14 J (14 J of it idle)");
  problem.limits.period = 3;
  result.energy = 14;
  expect_pass();
}

TEST_F(SystemsChecker, GivesOrderNoToleranceButRounding) {
  add_task({.id = "long", .time = 1000.0}, "hub.1", 0);
  add_task({.id = "next", .after = {{"long"}}}, "hub.1", 1000 - 1e-12);
  expect_pass();
  result.schedule.back().start = result.schedule.back().finish = 1000 - 1e-8;
  expect_fault(Rule::precedence, "'next' starts at 999.99999999");
}

TEST_F(SystemsChecker, KeepsACopyThatRoundsToNothingOutOfAnother) {
  add_task({.id = "long", .time = 3e8}, "hub.1", 1e8);
  add_task({.id = "tiny", .time = 1e-9}, "hub.1", 1e8);
  expect_pass();
  result.schedule.back().start = result.schedule.back().finish = 2e8;
  expect_fault(Rule::core_overlap, "'long' and 'tiny'");
}

TEST_F(SystemsChecker, HoldsAMediumForAllRuns) {
  problem.limits.period = 3 * (1 - 5e-10);
  expect_pass();
  problem.limits.period = 2.5;
  expect_fault(Rule::medium, "from 1 s to 1.5 s into each period of 2.5 s");
}

TEST_F(SystemsChecker, FoldsRunsThatAreFarApart) {
  problem.limits.period = 4;
  add_task({.id = "late", .time = 3.0}, "cam.1", 4e9 + 1);
  expect_pass();
  result.schedule.back() = {"late", Copy::primary, "", "cam.1", 4e9 + 1.5, 4e9 + 4.5};
  expect_fault(Rule::core_overlap, "'late' and 'a', of different runs");
}

TEST_F(SystemsChecker, SumsMemoryOverRuns) {
  problem.limits.period = 4;
  problem.devices[0].memory = 10;
  add_task({.id = "late", .time = 1.0, .memory = 6}, "cam.1", 6);
  expect_pass();
  problem.limits.period = 4.5;
  expect_fault(Rule::memory, "at 1.5 s into each period of 4.5 s, 'b' and 'late' need 12 B");
}

TEST_F(SystemsChecker, RefusesACopyLongerThanThePeriod) {
  problem.limits.period = 4;
  add_task({.id = "slow", .time = 4e6}, "hub.1", 0);
  expect_fault(Rule::core_overlap, "overlaps its own next run");
}

TEST_F(SystemsChecker, FindsTheWorstCaseOfEachNumberOfOverruns) {
  problem.tasks[0].overrun = 0.5;
  problem.links[0].overrun = 1;
  problem.devices[1].idle_power = 1;
  result.latency = 7;
  for (const auto& [overruns, worst] :
       std::map<int, double>{{1, 9}, {2, 10}, {3, 10.5}, {all_overruns, 10.5}}) {
    problem.limits.overruns = overruns;
    result.worst_latency = worst;
    result.energy = 8 + worst;
    expect_pass();
    result.worst_latency = worst - 0.25;
    expect_fault(Rule::figures, "worst_latency");
  }
}

TEST_F(SystemsChecker, HoldsDeadlinesWhateverRunsLate) {
  problem.limits = {.deadline = 7.9, .overruns = 1, .overrun = 0.5};
  expect_fault(Rule::deadline, "in the worst case of 1 overrun, 'c' ends at 8 s");
  problem.limits.deadline = 8;
  problem.tasks[0].deadline = 1.25;
  expect_fault(Rule::window, "'a' ends at 1.5 s");
}

TEST_F(SystemsChecker, NeedsAWaitWhereMemoryCouldOverflow) {
  problem.devices[0].memory = 10;
  expect_pass();
  problem.limits.overruns = 1;
  expect_fault(Rule::memory, "'a' and 'b' need 12 B");
  result.waits = {{.task = "b", .after_task = "a"}};
  expect_pass();
}

TEST_F(SystemsChecker, RefusesWaitsThatCannotBeKept) {
  problem.limits.overruns = 1;
  result.waits = {{.task = "a", .after_task = "c"}};
  expect_fault(Rule::precedence, "circular: 'a' and 'c' wait for each other");
  result.waits = {{.task = "a", .after_task = "b"}};
  expect_fault(Rule::precedence, "is to wait for 'b', which ends at 2 s");
  result.waits = {{.task = "a", .after_task = "b", .after_copy = Copy::replica}};
  expect_fault(Rule::precedence, "the replica of 'b' is not in the schedule");
}

/// A random acyclic graph, with each node's ancestors as bits.
struct WeightedGraph {
  explicit WeightedGraph(Random random) {
    const double density = random.uniform(0.05, 0.5);
    for (int node = 0; node < size; ++node) {
      weights[node] = random.between(0, 9);
      for (int earlier = 0; earlier < node; ++earlier) {
        if (random.chance(density)) {
          predecessors[node].push_back(earlier);
          ancestors[node] |= ancestors[earlier] | 1U << static_cast<unsigned>(earlier);
        }
      }
    }
  }

  /// 0 if a path joins two of the nodes.
  [[nodiscard]] double weight_of_antichain(unsigned nodes) const {
    double sum = 0;
    for (unsigned rest = nodes; rest != 0; rest &= rest - 1) {
      if ((ancestors[std::countr_zero(rest)] & nodes) != 0) {
        return 0;
      }
      sum += weights[std::countr_zero(rest)];
    }
    return sum;
  }

  static constexpr int size = 10;
  std::vector<std::vector<int>> predecessors{size};
  std::vector<unsigned> ancestors = std::vector<unsigned>(size);
  std::vector<double> weights = std::vector<double>(size);
};

TEST(HeavyAntichain, AgreesWithTryingEverySet) {
  std::vector<int> order(WeightedGraph::size);
  std::iota(order.begin(), order.end(), 0);
  for (int seed = 0; seed < 500; ++seed) {
    const WeightedGraph graph{Random(seed)};
    double heaviest = 0;
    for (unsigned nodes = 0; nodes < 1U << order.size(); ++nodes) {
      heaviest = std::max(heaviest, graph.weight_of_antichain(nodes));
    }
    const auto weight_found = [&](double budget) {
      unsigned nodes = 0;
      for (const unsigned node :
           checking::find_heavy_antichain(graph.predecessors, order, graph.weights, budget)) {
        nodes |= 1U << node;
      }
      return nodes == 0 ? -1 : graph.weight_of_antichain(nodes);
    };
    EXPECT_EQ(weight_found(heaviest), -1) << seed;
    EXPECT_EQ(weight_found(heaviest - 0.5), heaviest) << seed;
  }
}

} // namespace
} // namespace tercet::testing
