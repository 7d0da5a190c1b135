#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <string>

namespace tercet::testing {

/// TERCET_SEEDS asks for a longer run, or a shorter one under sanitizers. The usual run is 3000.
inline double seed_factor() {
  const char* asked = std::getenv("TERCET_SEEDS");
  return asked != nullptr ? std::stod(asked) / 3000 : 1;
}

/// Whether there are seeds enough to reach every rule.
inline bool is_full_run() { return seed_factor() >= 1; }

/// Stops at the first seed that fails, and names it.
template <class Try> void for_each_seed(int usual_count, Try try_seed) {
  const double count = usual_count * seed_factor();
  for (int seed = 0; seed < count && !::testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    EXPECT_NO_THROW(try_seed(seed));
  }
}

} // namespace tercet::testing
