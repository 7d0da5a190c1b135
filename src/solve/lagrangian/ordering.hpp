#pragma once

#include "solve/lagrangian/instance.hpp"

#include <array>
#include <utility>
#include <vector>

namespace tercet::lagrangian {

/// The orders that the search has imposed between copies, on top of the workflow's arcs.
class Ordering {
public:
  Ordering() = default;
  explicit Ordering(const Instance& instance);

  /// All copies, each after those that must end before it.
  [[nodiscard]] const std::vector<int>& sequence() const { return sequence_; }

  /// Visits the copies ordered directly after `copy` for `forward`, or before it for `backward`.
  template <class Visit> void for_each_next(int copy, Direction direction, Visit visit) const {
    for (int at = first_[copy][direction]; at >= 0; at = orders_[at].next[direction]) {
      visit(orders_[at].far_end[direction]);
    }
  }

  /// Returns false if the order closes a cycle or has been ruled out.
  bool impose(const Instance& instance, int before, int after);

  /// Notes that another branch covers this order.
  void rule_out(int before, int after) { ruled_out_.emplace_back(before, after); }
  [[nodiscard]] bool is_ruled_out(int before, int after) const;

private:
  struct Order {
    std::array<int, 2> far_end;
    std::array<int, 2> next;
  };

  bool sort(const Instance& instance);

  std::vector<int> sequence_;
  std::vector<Order> orders_;
  std::vector<std::array<int, 2>> first_; ///< By copy and direction: a list through `Order::next`.
  std::vector<std::pair<int, int>> ruled_out_;
};

} // namespace tercet::lagrangian
