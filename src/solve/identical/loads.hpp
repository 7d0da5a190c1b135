#pragma once

#include "solve/identical/margins.hpp"

namespace tercet::identical {

/// Checks that the work of an allocation fits on its processors.
class LoadChecker {
public:
  LoadChecker(const TaskGraph& forward, const TaskGraph& backward, RuleCounts& counts);

  /// Forbids each processor to the tasks that would overload it.
  Narrowing check(Allocation& allocation, Ticks target);
  /// In rough nanoseconds, since the last call.
  std::int64_t take_cost() { return std::exchange(cost_, 0); }

private:
  struct Job {
    Ticks head = 0;
    Ticks time = 0;
    Ticks tail = 0;
  };

  void gather_jobs(const Allocation& allocation, int processor);
  [[nodiscard]] bool jobs_fit(Ticks target) const;
  [[nodiscard]] Ticks room_for(Ticks head, Ticks tail, Ticks target);
  void measure_spare(const Allocation& allocation, int processor, Ticks target);
  [[nodiscard]] bool unplaced_work_fits(const Allocation& allocation);
  [[nodiscard]] bool long_tasks_fit(const Allocation& allocation);
  [[nodiscard]] Ticks fullest_subset(Set tasks, Ticks room) const;
  void find_idle_ends(const Allocation& allocation, Side side);

  std::array<const TaskGraph*, 2> graphs_;
  const std::vector<Ticks>& time_;
  RuleCounts& counts_;
  std::vector<int> longest_first_;
  std::array<Ticks, Allocation::most_tasks> spare_{}; ///< The most that each processor can add.
  std::vector<Job> jobs_; ///< Those of one processor, longest tail first.
  std::array<std::vector<Ticks>, 2> idle_ends_;
  std::array<Ticks, Allocation::most_tasks> least_{};
  std::int64_t cost_ = 0;
};

} // namespace tercet::identical
