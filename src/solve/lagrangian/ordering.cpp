#include "solve/lagrangian/ordering.hpp"

#include <algorithm>

namespace tercet::lagrangian {

Ordering::Ordering(const Instance& instance) : first_(instance.copy_count(), {-1, -1}) {
  for (const int task : instance.model.topological_order()) {
    sequence_.insert(sequence_.end(), {copy_of(task, 0), copy_of(task, 1)});
  }
}

bool Ordering::is_ruled_out(int before, int after) const {
  return std::ranges::find(ruled_out_, std::pair(before, after)) != ruled_out_.end();
}

bool Ordering::impose(const Instance& instance, int before, int after) {
  bool is_known = false;
  for_each_next(before, forward, [&](int copy) { is_known = is_known || copy == after; });
  if (is_known) {
    return true;
  }
  if (is_ruled_out(before, after)) {
    return false;
  }
  orders_.push_back({{after, before}, {first_[before][forward], first_[after][backward]}});
  first_[before][forward] = first_[after][backward] = static_cast<int>(orders_.size()) - 1;
  const auto earlier =
      std::ranges::find_if(sequence_, [&](int copy) { return copy == before || copy == after; });
  return *earlier == before || sort(instance);
}

bool Ordering::sort(const Instance& instance) {
  thread_local std::vector<int> waiting;
  waiting.resize(instance.copy_count());
  sequence_.clear();
  for (int copy = 0; copy < instance.copy_count(); ++copy) {
    waiting[copy] = 2 * static_cast<int>(instance.neighbours(task_of(copy), backward).size());
    for_each_next(copy, backward, [&](int /*before*/) { ++waiting[copy]; });
    if (waiting[copy] == 0) {
      sequence_.push_back(copy);
    }
  }
  const auto release = [&](int copy) {
    if (--waiting[copy] == 0) {
      sequence_.push_back(copy);
    }
  };
  std::size_t done = 0;
  while (done < sequence_.size()) {
    const int copy = sequence_[done++];
    for (const Neighbour& child : instance.neighbours(task_of(copy), forward)) {
      release(copy_of(child.task, 0));
      release(copy_of(child.task, 1));
    }
    for_each_next(copy, forward, release);
  }
  return std::ssize(sequence_) == instance.copy_count();
}

} // namespace tercet::lagrangian
