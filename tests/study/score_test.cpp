#include "model/model.hpp"
#include "support/random_problem.hpp"
#include "support/seeds.hpp"

#include <tercet/tercet.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <map>

namespace tercet {
namespace {

/// The copies that take time, in the order of the rows.
std::map<std::string, std::vector<std::pair<std::string, Copy>>> core_orders(const Result& result) {
  std::map<std::string, std::vector<std::pair<std::string, Copy>>> orders;
  for (const ScheduledCopy& row : result.schedule) {
    if (row.finish > row.start) {
      orders[row.core].emplace_back(row.task, row.copy);
    }
  }
  return orders;
}

Result rows_of(const Result& result, bool is_timed) {
  return {.schedule = result.schedule,
          .transfers = is_timed ? result.transfers : std::vector<Transfer>(),
          .waits = is_timed ? result.waits : std::vector<Wait>(),
          .is_timed = is_timed};
}

Problem scored_problem(int seed, std::vector<Feature> features) {
  return testing::random_problem(
      seed, {.most_tasks = 6, .features = std::move(features), .crowded = seed % 2 == 0});
}

TEST(Score, GivesTheFiguresThatSolveDoesButNoProof) {
  testing::for_each_seed(300, [](int seed) {
    const Problem problem = scored_problem(seed, testing::all_features);
    const Result solved = solve(problem, {.method = Method::heft});
    const Result scored = score(problem, rows_of(solved, true));
    EXPECT_EQ(scored.method, Method::external);
    EXPECT_EQ(scored.status, solved.status);
    EXPECT_EQ(scored.bound, std::nullopt);
    EXPECT_EQ(scored.objective, solved.objective);
    EXPECT_EQ(scored.worst_latency, solved.worst_latency);
    EXPECT_EQ(scored.devices, solved.devices);
    EXPECT_EQ(parse_result(to_json(scored)), scored);
  });
}

TEST(Score, TimesAnOptimalOrderOptimally) {
  testing::for_each_seed(300, [](int seed) {
    Problem problem = scored_problem(seed, {Feature::latency, Feature::send_once, Feature::levels,
                                            Feature::release, Feature::task_deadline});
    problem.weights = {1, 0, 0};
    const Result best = solve(problem, {.gap = 1e-9, .threads = 1});
    const Result scored = score(problem, rows_of(best, false));
    ASSERT_EQ(scored.schedule.size(), best.schedule.size());
    EXPECT_NEAR(scored.latency.value_or(0), best.latency.value_or(0), 1e-6);
  });
}

TEST(Score, KeepsEachCoresOrderAndBreaksNoRuleOfTiming) {
  testing::for_each_seed(600, [](int seed) {
    const Problem problem = scored_problem(seed, testing::all_features);
    const Result solved = solve(problem, {.method = Method::heft});
    if (solved.schedule.empty()) {
      return;
    }
    Problem lax = problem;
    lax.limits.deadline = unlimited;
    lax.limits.period =
        problem.limits.period ? std::optional(*problem.limits.period * 4) : std::nullopt;
    std::ranges::for_each(lax.tasks, [](Task& task) { task.deadline.reset(); });
    std::ranges::for_each(lax.devices, [](Device& device) { device.energy = unlimited; });
    Result given = rows_of(solved, false);
    if (seed % 3 == 0) {
      std::ranges::stable_sort(given.schedule, {}, &ScheduledCopy::core);
    }
    const Result scored = score(lax, parse_result(to_json(given)));
    ASSERT_EQ(scored.reasons, std::vector<std::string>());
    EXPECT_TRUE(check(lax, scored).empty());
    EXPECT_EQ(core_orders(scored), core_orders(solved));
  });
}

TEST(Score, IsWhatCheckAsksForIfThereAreNoTimes) {
  const Problem problem{.devices = {{.id = "d"}}, .tasks = {{.id = "a", .time = 2.0}}};
  const Result given{.schedule = {{.task = "a", .core = "d.1"}}, .is_timed = false};
  EXPECT_NE(check(problem, given).at(0).message.find("score"), std::string::npos);
  EXPECT_EQ(score(problem, given).latency, 2);
}

} // namespace
} // namespace tercet
