#include "report/findings/objective_text.hpp"
#include "report/findings/verdict.hpp"

#include <gtest/gtest.h>

namespace tercet {
namespace {

/// The ranges are 100 ms, 420 mJ and 1e-6 wide, and the weights equal.
Result weighed_result(double gap) {
  return {.status = Status::feasible,
          .gap = gap,
          .latency = 0.25,
          .energy = 1.2,
          .log_reliability = -1e-6,
          .ranges = {Range{0.2, 0.3}, Range{1, 1.42}, Range{-1.5e-6, -0.5e-6}},
          .seconds = 60};
}

TEST(Verdict, NeverCallsAnUnprovedResultOptimal) {
  EXPECT_EQ(verdict_text({.status = Status::feasible, .gap = 0.0123, .seconds = 60}),
            "Feasible: not proved optimal in 60 s; the gap to the bound is 0.012.");
  EXPECT_TRUE(verdict_text({.status = Status::unknown}).starts_with("Unknown"));
}

TEST(Verdict, GivesTheGapInRealUnitsAndRoundsItUp) {
  EXPECT_EQ(verdict_text(weighed_result(0.01)),
            "Feasible: not proved optimal in 60 s; no schedule is more than 3 ms faster, at equal "
            "energy and reliability.");
  EXPECT_TRUE(gap_text(weighed_result(0.01001)).starts_with("no schedule is more than 3.1 ms"));
  Result thrifty = weighed_result(0.01);
  thrifty.weights = {0, 1, 0};
  EXPECT_EQ(gap_text(thrifty), "no schedule saves more than 4.2 mJ");
  thrifty.gap = 5;
  EXPECT_EQ(gap_text(thrifty), "");
}

TEST(Verdict, GivesTheExchangeRatesOfTheObjectivesThatCount) {
  Result result = weighed_result(0);
  EXPECT_EQ(exchange_rates_text(result),
            "1 ms is worth 4.2 mJ, or 1 failure more in 100 million runs");
  result.weights = {2, 1, 0};
  EXPECT_EQ(exchange_rates_text(result), "1 ms is worth 8.4 mJ");
  result.weights = {1, 0, 0};
  EXPECT_EQ(exchange_rates_text(result), "");
}

TEST(Verdict, NamesARangeSoWideThatItsObjectiveHardlyCounts) {
  Result result = weighed_result(0);
  EXPECT_EQ(wide_range_note(result), "");
  result.ranges.latency = Range{0.2, 250.2};
  EXPECT_TRUE(
      wide_range_note(result).starts_with("latency hardly counts: its range is 1,000 times"));
  EXPECT_NE(wide_range_note(result).find("--rates"), std::string::npos);
  result.weights = {1, 0, 0}; // Alone, it counts for everything.
  EXPECT_EQ(wide_range_note(result), "");
}

} // namespace
} // namespace tercet
