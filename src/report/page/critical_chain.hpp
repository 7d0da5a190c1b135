#pragma once

#include "study/checked_schedule.hpp"

#include <vector>

namespace tercet::page {

/// The schedule's critical path: from the copy that ends last, back through whatever each copy
/// waited for, be it data, its core, its capability or room on its device, and whatever each
/// transfer waited for on a medium.
class CriticalChain {
public:
  explicit CriticalChain(const CheckedSchedule& plan);

  [[nodiscard]] bool has(int copy) const { return before_[copy] != off_chain; }
  [[nodiscard]] bool has_transfer(int transfer) const { return has_transfer_[transfer]; }
  /// Whether `later` waited for `earlier`, on the chain.
  [[nodiscard]] bool joins(int earlier, int later) const { return before_[later] == earlier; }

private:
  static constexpr int off_chain = -2;

  /// The earlier copy that kept this one from starting sooner, or -1.
  int awaited_copy(const CheckedSchedule& plan, int copy);
  /// The copy whose end set off the transfer, or the transfers that it queued behind.
  int awaited_sender(const CheckedSchedule& plan, int transfer);

  std::vector<int> before_;
  std::vector<bool> has_transfer_;
};

} // namespace tercet::page
