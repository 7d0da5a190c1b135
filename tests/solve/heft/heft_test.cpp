#include "schedule/timeline.hpp"
#include "solve/heft/ranking.hpp"
#include "support/small_problems.hpp"

#include <tercet/solve.hpp>

#include <gtest/gtest.h>

namespace tercet::testing {
namespace {

TEST(Heft, TakesTasksByRankThenParentsFirstThenFileOrder) {
  const Problem problem{.devices = {{.id = "d"}},
                        .tasks = {{.id = "short", .time = 1.0},
                                  {.id = "child", .after = {{"parent"}}, .time = 2.0},
                                  {.id = "parent", .time = 0.0},
                                  {.id = "equal", .time = 2.0}}};
  EXPECT_EQ(heft::tasks_by_rank(Model(problem)), (std::vector{2, 1, 3, 0}));
}

TEST(Heft, FillsGapsButSumsTheMemoryOfAllThatItOverlaps) {
  const Model model(Problem{
      .devices = {{.id = "d", .memory = 10, .cores = {{}, {}}}},
      .tasks = {{.id = "a", .time = 1.0, .memory = 4}, {.id = "long", .time = 4.0, .memory = 4}}});
  for (const SpaceRule rule : {SpaceRule::summed, SpaceRule::peak}) {
    Timeline timeline(model, rule);
    timeline.book(0, 0, 0, 1);
    timeline.book(0, 0, 2, 1);
    EXPECT_EQ(timeline.earliest_start(0, 0, 0, 1), 1);
    EXPECT_EQ(timeline.earliest_start(1, 0, 0, 4), 3);
    // At 0 it would fit, but 4 + 4 + 4 does not.
    EXPECT_EQ(timeline.earliest_start(1, 1, 0, 4), rule == SpaceRule::summed ? 1 : 0);
  }
}

TEST(Heft, NeverRevisesAndProvesNothing) {
  Problem problem = relay_problem();
  problem.weights = {0, 1, 0};
  const Result greedy = solve(problem, {.method = Method::heft});
  EXPECT_EQ(greedy.status, Status::feasible);
  EXPECT_FALSE(greedy.bound);
  // Detecting takes 12 J and ends at 6 s on the camera and on the hub, so the first core wins.
  EXPECT_DOUBLE_EQ(*greedy.latency, 6 + 1.5 + 0.5);

  problem.limits.deadline = 6;
  EXPECT_EQ(solve(problem, {.method = Method::heft}).status, Status::unknown);
  EXPECT_EQ(solve(problem).status, Status::infeasible);
}

} // namespace
} // namespace tercet::testing
