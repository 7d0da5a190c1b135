#include "solve/identical/margins.hpp"

#include <algorithm>

namespace tercet::identical {

Narrowing MarginRaiser::raise(Allocation& allocation, Ticks target) {
  Narrowing result = Narrowing::unchanged;
  for (const int task : graph_.order) {
    least_[task] = never;
    for (const int processor : Members{allocation.choices(task)}) {
      const Ticks margin = margin_on(allocation, task, processor, target);
      if (margin + graph_.time[task] + allocation.margin(other_side_, task, processor) > target) {
        if (fired(!allocation.forbid(task, processor), counts_.empty_window)) {
          return Narrowing::impossible;
        }
        result = Narrowing::changed;
        continue;
      }
      if (margin > allocation.margin(side_, task, processor)) {
        allocation.set_margin(side_, task, processor, margin);
        result = Narrowing::changed;
      }
      least_[task] = std::min(least_[task], margin);
    }
  }
  return result;
}

/// Worded for heads: the task starts after its parents' data, and after all that must go first on
/// its processor.
Ticks MarginRaiser::margin_on(const Allocation& allocation, int task, int processor, Ticks target) {
  const auto head_of = [&](int other) { return allocation.margin(side_, other, processor); };
  const Set neighbours = allocation.tasks_on(processor) & ~only(task);
  Ticks head = head_of(task);
  suppliers_.clear();
  for (const auto [parent, delay] : graph_.parents[task]) {
    const Ticks time = graph_.time[parent];
    const Ticks arrival = least_[parent] + time + delay;
    if (!contains(allocation.choices(parent), processor)) {
      head = std::max(head, arrival);
    } else if (!contains(neighbours, parent) && arrival > head) {
      suppliers_.push_back({arrival, head_of(parent), time});
    }
  }
  local_.clear();
  const Set earlier = allocation.beyond(side_, task);
  const Ticks finish = head + graph_.time[task];
  for (const int other : Members{neighbours}) {
    const Ticks time = graph_.time[other];
    if (contains(earlier, other) ||
        fired(finish + time + allocation.margin(other_side_, other, processor) > target &&
                  time > 0 && finish > head,
              counts_.forced_order)) {
      local_.add(head_of(other), time);
    }
    cost_ += 5;
  }
  cost_ += 15 + 5 * std::ssize(graph_.parents[task]) + 20 * std::ssize(suppliers_);
  return std::max(head, earliest_after(local_, suppliers_));
}

} // namespace tercet::identical
