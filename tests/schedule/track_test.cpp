#include "schedule/track.hpp"

#include "model/random.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <map>

namespace tercet {
namespace {

/// By start: the finish.
using Busy = std::map<double, double>;

double plain_earliest_start(const Busy& busy, double start, double length) {
  for (const auto& [from, until] : busy) {
    start = from < start + length ? std::max(start, until) : start;
  }
  return start;
}

/// Enough intervals to split chunks, and then to empty them.
TEST(Track, FindsTheGapsThatAPlainSearchFinds) {
  Random random(1);
  Track track;
  Busy busy;
  std::size_t most = 0;
  for (int step = 0; step < 6000; ++step) {
    const double ready = 0.1 * random.between(0, 6000);
    const double length = 0.1 * random.between(1, 12);
    const double start = track.earliest_start(ready, length);
    ASSERT_EQ(start, plain_earliest_start(busy, ready, length)) << step;
    if (busy.empty() || random.chance(step < 2500 ? 0.8 : 0.2)) {
      track.add({start, start + length});
      busy[start] = start + length;
    } else {
      const auto gone = std::next(busy.begin(), random.below(busy.size()));
      track.remove({gone->first, gone->second});
      busy.erase(gone);
    }
    most = std::max(most, busy.size());
  }
  EXPECT_GT(most, 1000U);
  EXPECT_LT(busy.size(), 20U);
}

} // namespace
} // namespace tercet
