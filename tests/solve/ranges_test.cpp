#include "solve/ranges.hpp"

#include "schedule/figures.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"

#include <tercet/solve.hpp>

#include <gtest/gtest.h>

#include <algorithm>

namespace tercet {
namespace {

using ByDevice = std::map<std::string, double>;

/// The far device misses the deadline, but makes the closed-form range of energy vast.
Problem with_a_far_device(double lean_energy, double fast_energy) {
  return {.devices = {{.id = "lean"}, {.id = "fast"}, {.id = "far"}},
          .tasks = {{.id = "t",
                     .time = ByDevice{{"lean", 2}, {"fast", 1}, {"far", 1e9}},
                     .power =
                         ByDevice{{"lean", lean_energy / 2}, {"fast", fast_energy}, {"far", 100}}}},
          .limits = {.deadline = 2},
          .weights = {1, 9, 0}};
}

TEST(Extremes, AreNotHiddenByAWideClosedForm) {
  for (const Range energy : {Range{1, 2}, Range{1000, 1000.01}, Range{1e-9, 2e-9}}) {
    const Result result =
        solve(with_a_far_device(energy.low, energy.high), {.normalize = Normalization::extremes});
    EXPECT_EQ(result.ranges.energy, energy);
    EXPECT_TRUE(result.unproved_ranges.empty());
    EXPECT_EQ(result.schedule.at(0).device, "lean");
  }
}

TEST(Extremes, TheGreatestEnergyIdlesUntilTheDeadline) {
  Problem problem = with_a_far_device(1, 2);
  problem.devices[2].idle_power = 3;
  problem.limits.deadline = 10;
  const Result result = solve(problem, {.normalize = Normalization::extremes});
  EXPECT_EQ(result.ranges.energy, (Range{2 + 3 * 1, 2 + 3 * 10}));
  EXPECT_TRUE(result.unproved_ranges.empty());
}

TEST(Extremes, AreThoseOfTheBruteForceAtAnyMagnitude) {
  int compared = 0;
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    const Model model(testing::random_problem(seed, {.most_tasks = 3, .wide_magnitudes = true}));
    std::vector<Figures> all;
    testing::for_each_placement_optimum(
        model, [&](const Schedule&, const Figures& figures) { all.push_back(figures); });
    if (all.empty()) {
      continue;
    }
    ++compared;
    const Scaling found = find_ranges(model, Normalization::extremes, Control({.threads = 1}));
    EXPECT_TRUE(found.unproved.empty());
    const auto expect_near = [](double value, double truth) {
      EXPECT_NEAR(value, truth, 1e-4 * std::abs(truth));
    };
    expect_near(found.ranges.latency->low, std::ranges::min(all, {}, &Figures::latency).latency);
    for (const auto& [range, figure] :
         {std::pair{*found.ranges.energy, &Figures::energy},
          {*found.ranges.log_reliability, &Figures::log_reliability}}) {
      expect_near(range.low, std::ranges::min(all, {}, figure).*figure);
      expect_near(range.high, std::ranges::max(all, {}, figure).*figure);
    }
  }
  EXPECT_GT(compared, 80);
}

} // namespace
} // namespace tercet
