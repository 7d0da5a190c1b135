#include "schedule/timeline.hpp"

#include <gtest/gtest.h>

namespace tercet {
namespace {

/// Two cores, and memory for one task at a time.
Model crowded_device(const Limits& limits = {}) {
  return Model(Problem{
      .devices = {{.id = "d", .memory = 3, .cores = {{}, {}}}},
      .tasks = {{.id = "a", .time = 1.0, .memory = 2}, {.id = "b", .time = 1.0, .memory = 2}},
      .limits = limits});
}

TEST(Timeline, ACopyTooShortToMoveTheClockStillHoldsItsCoreAndMemory) {
  const Model model = crowded_device();
  Timeline timeline(model);
  timeline.book(0, 0, 1e9, 1e-9);
  for (const int core : {0, 1}) {
    EXPECT_EQ(timeline.earliest_start(1, core, 0, 1e9), 0);
    EXPECT_EQ(timeline.earliest_start(1, core, 0, 2e9), 1e9);
  }
}

TEST(Timeline, KeepsClearOfOtherRunsUntilTheBookingIsUndone) {
  const Model model = crowded_device({.period = 0.3});
  Timeline timeline(model);
  const std::size_t empty = timeline.mark();
  timeline.book(0, 0, 0, 0.1);
  for (const int core : {0, 1}) {
    EXPECT_NEAR(timeline.earliest_start(1, core, 0.25, 0.2), 0.4, 1e-12); // It fills the period.
    EXPECT_EQ(timeline.earliest_start(1, core, 0, 0.21), unlimited);
  }
  timeline.undo(empty);
  EXPECT_EQ(timeline.earliest_start(1, 0, 0.25, 0.3), 0.25);
}

} // namespace
} // namespace tercet
