#include <tercet/pareto.hpp>

#include "schedule/figures.hpp"
#include "study/pareto/coverage.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"

#include <tercet/check.hpp>
#include <tercet/error.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <thread>

namespace tercet {
namespace {

using front::Axes;
using front::Costs;

constexpr std::array<Objectives, 4> objective_choices{
    {{true, true, true}, {true, true, false}, {true, false, true}, {false, true, true}}};

std::vector<Costs> costs_of_points(const Front& found) {
  std::vector<Costs> costs;
  for (const Result& point : found.points) {
    costs.push_back(
        {point.worst_latency.value_or(*point.latency), *point.energy, -*point.log_reliability});
  }
  return costs;
}

bool is_matched(const Costs& wanted, const std::vector<Costs>& points, const Axes& axes,
                const Costs& margins = {}) {
  return std::ranges::any_of(points, [&](const Costs& point) {
    return std::ranges::all_of(
        axes, [&](int axis) { return point[axis] <= wanted[axis] * (1 + 1e-8) + margins[axis]; });
  });
}

std::vector<Costs> brute_force_front(const Model& model, const Axes& axes) {
  std::vector<Costs> best;
  testing::for_each_placement_optimum(model, [&](const Schedule&, const Figures& figures) {
    const Costs costs = front::costs_of(figures);
    if (!is_matched(costs, best, axes)) {
      std::erase_if(best, [&](const Costs& old) { return is_matched(old, {costs}, axes); });
      best.push_back(costs);
    }
  });
  return best;
}

void expect_guarantee(const Front& found, const std::vector<Costs>& truth, double share) {
  const std::vector<Costs> points = costs_of_points(found);
  Costs margins{};
  for (int axis = 0; axis < 3; ++axis) {
    const auto [least, greatest] =
        std::ranges::minmax(points, {}, [&](const Costs& point) { return point[axis]; });
    margins[axis] = share * (greatest[axis] - least[axis]);
  }
  for (const Costs& costs : truth) {
    EXPECT_TRUE(is_matched(costs, points, front::axes_of(found.objectives), margins));
  }
}

/// Independent tasks, each fast and costly or slow and frugal on one core, or reliable on a third.
Problem many_trade_offs(int tasks) {
  Problem problem;
  problem.devices = {{.id = "fast", .cores = {{0.004}}},
                     {.id = "frugal", .cores = {{0.002}}},
                     {.id = "safe", .cores = {{0.0001}}}};
  for (int number = 0; number < tasks; ++number) {
    const double size = 1 + 0.37 * number;
    using Table = std::map<std::string, double>;
    problem.tasks.push_back(
        {.id = "t" + std::to_string(number),
         .time = Table{{"fast", size}, {"frugal", 2.3 * size + number % 2}, {"safe", 3.1 * size}},
         .power = Table{{"fast", 9 - number % 3}, {"frugal", 1}, {"safe", 2.5 + number % 2}}});
  }
  return problem;
}

/// Returns whether the front has several points.
bool expect_whole_and_undominated(const Problem& problem) {
  const Axes axes = front::axes_of({});
  const Front found =
      pareto(problem, {.tolerance = 0, .duplication = Duplication::none, .threads = 1});
  const std::vector<Costs> points = costs_of_points(found);
  bool is_feasible = false;
  testing::for_each_placement_optimum(Model(problem, Duplication::none),
                                      [&](const Schedule&, const Figures& figures) {
                                        const Costs costs = front::costs_of(figures);
                                        is_feasible = true;
                                        EXPECT_TRUE(is_matched(costs, points, axes));
                                        for (const Costs& point : points) {
                                          EXPECT_FALSE(front::is_as_good(costs, point, axes, 0) &&
                                                       !is_matched(costs, {point}, axes));
                                        }
                                      });
  EXPECT_EQ(found.status, is_feasible ? Status::optimal : Status::infeasible);
  return points.size() > 1;
}

TEST(Pareto, ListsNoDominatedPointWhereTimesNearlyTie) {
  for (const double short_time : {0.5, 1.05, 1.5, 2.05, 3.0, 5.0}) {
    SCOPED_TRACE(short_time);
    expect_whole_and_undominated(
        {.devices = {{.id = "d", .cores = {{0}, {1e-3}, {1e-7}}}},
         .tasks = {{.id = "long", .time = 1e9}, {.id = "short", .time = short_time}}});
  }
}

TEST(Pareto, IsWholeAtAnyMagnitudeAndWithEveryKey) {
  int with_several_points = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    const bool is_wide = seed % 2 == 0;
    with_several_points +=
        expect_whole_and_undominated(testing::random_problem(
            seed, {.most_tasks = 3,
                   .most_cores = 3,
                   .features = is_wide ? std::vector<Feature>() : testing::all_features,
                   .wide_magnitudes = is_wide}))
            ? 1
            : 0;
  }
  EXPECT_GT(with_several_points, 30);
}

TEST(Pareto, EqualsTheBruteForceFrontAtToleranceZero) {
  int with_several_points = 0;
  int infeasible = 0;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = testing::random_problem(
        seed, {.most_tasks = seed % 3 == 1 ? 3 : 4, .most_cores = 3, .objective_limits = true});
    const ParetoOptions options{.objectives = objective_choices[seed % 2 == 0 ? 0 : seed / 2 % 4],
                                .tolerance = 0,
                                .duplication = static_cast<Duplication>(seed % 3),
                                .threads = 1};
    const Axes axes = front::axes_of(options.objectives);
    const std::vector<Costs> truth = brute_force_front(Model(problem, options.duplication), axes);
    const Front found = pareto(problem, options);
    ASSERT_EQ(found.status, truth.empty() ? Status::infeasible : Status::optimal);
    ASSERT_EQ(found.points.size(), truth.size());
    for (const Costs& costs : truth) {
      ASSERT_TRUE(is_matched(costs, costs_of_points(found), axes));
    }
    for (const Result& point : found.points) {
      ASSERT_TRUE(check(problem, point).empty());
    }
    with_several_points += truth.size() > 2 ? 1 : 0;
    infeasible += truth.empty() ? 1 : 0;
  }
  EXPECT_GT(with_several_points, 40);
  EXPECT_GT(infeasible, 40);
}

TEST(Pareto, KeepsItsGuaranteeWithFewerPointsAsTheToleranceGrows) {
  const Problem problem = many_trade_offs(5);
  for (const Objectives& objectives : objective_choices) {
    const std::vector<Costs> truth = brute_force_front(Model(problem), front::axes_of(objectives));
    for (const double tolerance : {0.01, 0.05, 0.25}) {
      const Front found =
          pareto(problem, {.objectives = objectives, .tolerance = tolerance, .threads = 1});
      ASSERT_EQ(found.status, Status::optimal);
      EXPECT_EQ(found.proved_tolerance, tolerance);
      expect_guarantee(found, truth, tolerance);
      if (tolerance == 0.25 && objectives == Objectives{}) {
        EXPECT_LT(found.points.size(), truth.size() / 2);
      }
    }
  }
}

TEST(Pareto, FindsAPointThatNoWeightedSumReaches) {
  using Table = std::map<std::string, double>;
  const Problem problem{.devices = {{.id = "a"}, {.id = "b"}, {.id = "c"}},
                        .tasks = {{.id = "t",
                                   .time = Table{{"a", 1}, {"b", 7}, {"c", 10}},
                                   .power = Table{{"a", 10}, {"b", 1}, {"c", 0.1}}}}};
  const Front found = pareto(problem, {.threads = 1});
  EXPECT_EQ(costs_of_points(found), (std::vector<Costs>{{1, 10, 0}, {7, 7, 0}, {10, 1, 0}}));
  EXPECT_EQ(found.ranges.latency, (Range{1, 10}));
  EXPECT_EQ(found.knee, 1);
}

TEST(Pareto, KeepsAndRecordsLimits) {
  const Problem problem = many_trade_offs(4);
  const Limits limits{.deadline = 9, .max_energy = 35};
  const Front found = pareto(problem, {.tolerance = 0, .limits = limits, .threads = 1});
  EXPECT_EQ(found.points.size(),
            brute_force_front(Model(problem, Duplication::selective, limits), {0, 1, 2}).size());
  ASSERT_FALSE(found.points.empty());
  EXPECT_EQ(found.points.front().limits, limits);
}

/// The figures of every placement of independent tasks on three cores, which run them back to back.
std::vector<Costs> costs_of_every_placement(const Model& model) {
  std::vector<Costs> all;
  for (int number = 0; number < std::pow(3, model.task_count()); ++number) {
    Schedule schedule;
    std::array<double, 3> busy{};
    for (int task = 0, rest = number; task < model.task_count(); ++task, rest /= 3) {
      schedule.tasks.push_back({{rest % 3}, {busy[rest % 3]}});
      busy[rest % 3] += model.time(task, rest % 3);
    }
    all.push_back(front::costs_of(figures_of(model, schedule)));
  }
  return all;
}

TEST(Pareto, SaysWhenItWasCutShortAndKeepsWhatItThenPromises) {
  const Problem problem = many_trade_offs(7);
  std::size_t points = 0;
  const Front found =
      pareto(problem, {.tolerance = 0,
                       .time_limit = unlimited,
                       .threads = 1,
                       .on_progress = [&](const FrontProgress& now) { points = now.points; },
                       .should_stop = [&] { return points >= 20; }});
  EXPECT_EQ(found.status, Status::feasible);
  EXPECT_GE(found.points.size(), 20);
  ASSERT_TRUE(found.proved_tolerance);
  EXPECT_LT(*found.proved_tolerance, 0.6);
  expect_guarantee(found, costs_of_every_placement(Model(problem)), *found.proved_tolerance);
  EXPECT_EQ(pareto(problem, {.time_limit = 0}).status, Status::unknown);
}

TEST(Pareto, GivesTheSameFrontOnAnyNumberOfThreads) {
  const Problem problem = many_trade_offs(5);
  const auto caller = std::this_thread::get_id();
  ParetoOptions options{.tolerance = 0.03, .time_limit = unlimited, .threads = 1};
  options.on_progress = [&](const FrontProgress&) {
    EXPECT_EQ(std::this_thread::get_id(), caller);
  };
  const Front alone = pareto(problem, options);
  options.threads = 4;
  EXPECT_EQ(pareto(problem, options).points, alone.points);
}

TEST(Pareto, PassesOnAnExceptionFromACallbackAndEndsItsThreads) {
  const auto stop = []() -> bool { throw std::range_error("stop"); };
  EXPECT_THROW(pareto(many_trade_offs(7), {.threads = 2, .should_stop = stop}), std::range_error);
}

TEST(Pareto, RefusesBadOptions) {
  const Problem problem = many_trade_offs(1);
  EXPECT_THROW(pareto(problem, {.objectives = {true, false, false}}), InputError);
  EXPECT_THROW(pareto(problem, {.tolerance = -0.1}), InputError);
  EXPECT_THROW(pareto(problem, {.tolerance = 1}), InputError);
  EXPECT_THROW(pareto(problem, {.threads = -1}), InputError);
}

TEST(Coverage, ProvesNoMoreThanItsBoundsShow) {
  front::Coverage coverage({0, 1}, 0.01);
  coverage.add(front::Point{{10, 200, 0}});
  coverage.add(front::Point{{20, 100, 0}});
  coverage.add(front::Proof{.rates = {1, 0, 0}, .bound = 10});
  coverage.add(front::Proof{.rates = {0, 1, 0}, .bound = 100});
  EXPECT_NEAR(coverage.proved_tolerance(), 1, 1e-6); // (10, 100) may still exist.
  coverage.add(front::Proof{.rates = {10, 1, 0}, .bound = 300});
  EXPECT_NEAR(coverage.proved_tolerance(), 0.5, 1e-6); // So may (15, 150).
  coverage.add(
      front::Proof{.limits = {18, unlimited, unlimited}, .rates = {0, 1, 0}, .bound = 190});
  EXPECT_NEAR(coverage.proved_tolerance(), 0.2, 1e-6); // So may anything that takes over 18 s.
  EXPECT_FALSE(coverage.is_complete());
  coverage.add(front::Proof{.limits = {19.95, 199.5, unlimited}, .bound = unlimited});
  EXPECT_TRUE(coverage.is_complete());
}

} // namespace
} // namespace tercet
