#pragma once

#include <cstdint>

namespace tercet::identical {

/// How often each rule raised a bound or cut a branch, so that tests can tell that it was tried.
struct RuleCounts {
  // Before the search.
  std::int64_t local_parents = 0;
  std::int64_t ancestor_load = 0;
  std::int64_t interval_load = 0;
  // Before the search and in the search by allocation.
  std::int64_t crowding = 0;
  // Before the search and in both searches.
  std::int64_t idle_ends = 0;
  // In both searches.
  std::int64_t empty_window = 0;
  std::int64_t one_processor_load = 0;
  std::int64_t twin_tasks = 0;
  std::int64_t twin_processors = 0;
  // In the search by start time.
  std::int64_t due_work = 0;
  std::int64_t needless_wait = 0;
  std::int64_t seen_state = 0;
  // In the search by allocation.
  std::int64_t forced_order = 0;
  std::int64_t packing = 0;
  std::int64_t subset_sum = 0;
};

/// Counts the rule if it fires, and says whether it did.
inline bool fired(bool fires, std::int64_t& count) {
  count += fires ? 1 : 0;
  return fires;
}

} // namespace tercet::identical
