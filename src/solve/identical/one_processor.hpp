#pragma once

#include "solve/identical/task_graph.hpp"

#include <algorithm>
#include <array>
#include <cstddef>

namespace tercet::identical {

/// A few tasks that share a processor, each with a head.
class Queue {
public:
  static constexpr std::size_t capacity = 64;

  void add(Ticks head, Ticks time) {
    std::size_t at = size_++;
    for (; at > 0 && heads_[at - 1] > head; --at) {
      heads_[at] = heads_[at - 1];
      times_[at] = times_[at - 1];
    }
    heads_[at] = head;
    times_[at] = time;
  }

  /// The earliest that all can be done: taking them by head is best.
  [[nodiscard]] Ticks finish() const {
    Ticks finish = 0;
    for (std::size_t at = 0; at < size_; ++at) {
      finish = std::max(finish, heads_[at]) + times_[at];
    }
    return finish;
  }

  [[nodiscard]] bool is_full() const { return size_ == capacity; }
  void clear() { size_ = 0; }

private:
  std::array<Ticks, capacity> heads_{};
  std::array<Ticks, capacity> times_{};
  std::size_t size_ = 0;
};

/// A parent that either shares its child's processor or sends its data.
struct Supplier {
  Ticks arrival = 0; ///< Of its data, from another processor.
  Ticks head = 0;    ///< On the child's processor.
  Ticks time = 0;
};

/// The earliest start of a child that follows the `local` tasks on their processor, over all
/// choices of the suppliers that join them. Changes both lists.
inline Ticks earliest_after(Queue& local, std::vector<Supplier>& suppliers) {
  std::ranges::sort(suppliers, std::greater<>(), &Supplier::arrival);
  Ticks earliest = never;
  for (const Supplier& supplier : suppliers) {
    const Ticks finish = local.finish();
    if (finish >= supplier.arrival || local.is_full()) {
      break;
    }
    earliest = supplier.arrival;
    local.add(supplier.head, supplier.time);
  }
  return std::min(earliest, local.finish());
}

} // namespace tercet::identical
