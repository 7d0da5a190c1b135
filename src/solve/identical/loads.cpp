#include "solve/identical/loads.hpp"

#include "solve/identical/lower_bounds.hpp"

#include <algorithm>
#include <bitset>
#include <numeric>

namespace tercet::identical {

LoadChecker::LoadChecker(const TaskGraph& forward, const TaskGraph& backward, RuleCounts& counts)
    : graphs_{&forward, &backward}, time_(forward.time), counts_(counts),
      longest_first_(sorted_by(forward, time_)) {
  std::ranges::reverse(longest_first_);
}

Narrowing LoadChecker::check(Allocation& allocation, Ticks target) {
  Narrowing result = Narrowing::unchanged;
  const Set unplaced = allocation.unplaced();
  for (int processor = 0; processor < allocation.width(); ++processor) {
    gather_jobs(allocation, processor);
    if (fired(!jobs_fit(target), counts_.one_processor_load)) {
      return Narrowing::impossible;
    }
    for (const int task : Members{jobs_.empty() ? 0 : allocation.unplaced()}) {
      if (contains(allocation.choices(task), processor) &&
          time_[task] > room_for(allocation.margin(front, task, processor),
                                 allocation.margin(back, task, processor), target)) {
        ++counts_.one_processor_load;
        if (!allocation.forbid(task, processor)) {
          return Narrowing::impossible;
        }
        result = Narrowing::changed;
      }
    }
    measure_spare(allocation, processor, target);
  }
  if (unplaced == 0) {
    return result;
  }
  if (fired(!unplaced_work_fits(allocation), counts_.packing) ||
      fired(!long_tasks_fit(allocation), counts_.crowding)) {
    return Narrowing::impossible;
  }
  find_idle_ends(allocation, front);
  find_idle_ends(allocation, back);
  const bool overfull = std::reduce(time_.begin(), time_.end()) >
                        room_between(idle_ends_[front], idle_ends_[back], target);
  return fired(overfull, counts_.idle_ends) ? Narrowing::impossible : result;
}

void LoadChecker::gather_jobs(const Allocation& allocation, int processor) {
  jobs_.clear();
  for (const int task : Members{allocation.tasks_on(processor)}) {
    if (time_[task] > 0) {
      jobs_.push_back({allocation.margin(front, task, processor), time_[task],
                       allocation.margin(back, task, processor)});
    }
  }
  std::ranges::sort(jobs_, std::greater<>(), &Job::tail);
  cost_ += std::ssize(jobs_) * (20 + 2 * std::ssize(jobs_));
}

/// The jobs with a head of h or more and a tail of t or more run between h and t from the end.
bool LoadChecker::jobs_fit(Ticks target) const {
  for (const Job& first : jobs_) {
    Ticks finish = first.head;
    for (const Job& job : jobs_) {
      if (job.head >= first.head) {
        finish += job.time;
        if (finish + job.tail > target) {
          return false;
        }
      }
    }
  }
  return true;
}

/// The most work with this head and tail that the jobs leave room for, by the same rule.
Ticks LoadChecker::room_for(Ticks head, Ticks tail, Ticks target) {
  const auto span_from = [&](Ticks from) {
    Ticks work = 0;
    Ticks span = tail;
    for (const Job& job : jobs_) {
      if (job.head >= from) {
        work += job.time;
        span = std::max(span, work + std::min(job.tail, tail));
      }
    }
    cost_ += 2 * std::ssize(jobs_);
    return from + span;
  };
  Ticks span = span_from(head);
  for (const Job& first : jobs_) {
    if (first.head < head) {
      span = std::max(span, span_from(first.head));
    }
  }
  return std::max<Ticks>(0, target - span);
}

void LoadChecker::measure_spare(const Allocation& allocation, int processor, Ticks target) {
  Set tasks = 0;
  Job all{never, 0, never};
  for (const int task : Members{allocation.unplaced()}) {
    if (contains(allocation.choices(task), processor) && time_[task] > 0) {
      tasks |= only(task);
      all = {std::min(all.head, allocation.margin(front, task, processor)), all.time + time_[task],
             std::min(all.tail, allocation.margin(back, task, processor))};
      cost_ += 15;
    }
  }
  const Ticks room = tasks == 0 ? 0 : room_for(all.head, all.tail, target);
  spare_[processor] = all.time <= room ? all.time : fullest_subset(tasks, room);
  fired(spare_[processor] < std::min(all.time, room), counts_.subset_sum);
}

/// The tasks that are confined to a set of processors must fit in what those have to spare.
bool LoadChecker::unplaced_work_fits(const Allocation& allocation) {
  const auto fit_on = [&](Set processors) {
    Ticks spare = 0;
    for (const int processor : Members{processors}) {
      spare += allocation.copies(processor) * spare_[processor];
    }
    for (const int task : Members{allocation.unplaced()}) {
      spare -= (allocation.choices(task) & ~processors) == 0 ? time_[task] : 0;
      cost_ += 2;
    }
    return spare >= 0;
  };
  Set processors = 0;
  for (const int task : longest_first_) {
    const Set more = processors | allocation.choices(task);
    if (contains(allocation.unplaced(), task) && more != processors) {
      processors = more;
      if (!fit_on(processors)) {
        return false;
      }
    }
  }
  return true;
}

/// Of the k longest unplaced tasks, a processor takes no more than it could of their shortest.
bool LoadChecker::long_tasks_fit(const Allocation& allocation) {
  std::array<Ticks, Allocation::most_tasks + 1> sums{};
  std::array<int, Allocation::most_tasks> taken{};
  int count = 0;
  for (const int task : longest_first_) {
    if (!contains(allocation.unplaced(), task) || time_[task] == 0) {
      continue;
    }
    sums[count + 1] = sums[count] + time_[task];
    ++count;
    int places = 0;
    for (int processor = 0; processor < allocation.width(); ++processor) {
      int& most = taken[processor];
      while (most < count && sums[count] - sums[count - most - 1] <= spare_[processor]) {
        ++most;
      }
      places += most * allocation.copies(processor);
    }
    cost_ += 3 * std::int64_t{allocation.width()};
    if (places < count) {
      return false;
    }
  }
  return true;
}

/// The greatest sum of these tasks' times within `room`; or `room`, if that is too many ticks.
Ticks LoadChecker::fullest_subset(Set tasks, Ticks room) const {
  constexpr Ticks most_ticks = 1024;
  if (room >= most_ticks) {
    return room;
  }
  std::bitset<most_ticks> sums = 1;
  for (const int task : Members{tasks}) {
    sums |= sums << std::min(time_[task], most_ticks);
    if (sums[room]) {
      break;
    }
  }
  while (!sums[room]) {
    --room;
  }
  return room;
}

/// The least idle times before the processors' first tasks, or after their last; rising. Each is
/// that of a task already on the processor, or of an unplaced task that no other processor gets.
void LoadChecker::find_idle_ends(const Allocation& allocation, Side side) {
  const TaskGraph& graph = *graphs_[side];
  std::vector<Ticks>& ends = idle_ends_[side];
  ends.assign(allocation.width(), never);
  for (const int task : graph.order) {
    Ticks end = least_[task] = allocation.least_margin(side, task);
    for (const auto [parent, delay] : graph.parents[task]) {
      end = std::max(end, least_[parent] + time_[parent] + (time_[parent] > 0 ? delay : 0));
    }
    if (time_[task] == 0) {
      continue;
    }
    if (contains(allocation.unplaced(), task)) {
      ends.push_back(end);
    } else {
      Ticks& own = ends[first_of(allocation.choices(task))];
      own = std::min(own, end);
    }
  }
  std::ranges::sort(ends);
  ends.resize(std::min<std::size_t>(ends.size(), graph.processors));
  cost_ += 8 * graph.extent();
}

} // namespace tercet::identical
