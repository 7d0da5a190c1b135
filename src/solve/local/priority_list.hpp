#pragma once

#include "compile/index.hpp"

namespace tercet::local {

using compile::absent;
using compile::Blocks;
using compile::Pair;

/// The order in which a list scheduler takes its *items*: every task, and the hops of the messages
/// that are in use. Most are not. Each item comes after all that it has a lag from, and is known by
/// its last activity.
class PriorityList {
public:
  explicit PriorityList(const compile::Index& index);

  [[nodiscard]] const std::vector<int>& items() const { return items_; }
  [[nodiscard]] int size() const { return static_cast<int>(items_.size()); }
  /// Of the activity's item. `absent` if that is not listed.
  [[nodiscard]] int place(int activity) const { return places_[item_of_[activity]]; }
  [[nodiscard]] int item_of(int activity) const { return item_of_[activity]; }
  [[nodiscard]] Pair activities_of(int item) const {
    return index_.is_copy(item) ? index_.blocks[index_.seat_of(item).block].activities
                                : Pair{item, absent};
  }

  void assign(const std::vector<int>& items);
  /// The place must be after the message's sender, and no later than any of its receivers.
  void insert(const compile::Message& message, int place);
  /// Takes out the hops that `is_idle` holds of.
  template <class Test> void erase_hops(Test is_idle) {
    scratch_ = items_;
    std::erase_if(scratch_, [&](int item) { return !index_.is_copy(item) && is_idle(item); });
    assign(scratch_);
  }
  /// Moves an activity's item to this place, and with it all that must stay before it, or after it.
  void move(int activity, int place);
  /// Sorts by a key for each activity, as far as the lags allow.
  void sort_by(const std::vector<double>& keys);

  /// `take_back` undoes all changes since `keep`.
  void keep() { has_changed_ = false; }
  void take_back();
  [[nodiscard]] bool has_changed() const { return has_changed_; }

  /// The hops that have left the list since this was last emptied.
  std::vector<int> dropped;
  std::int64_t work = 0; ///< In rough nanoseconds.

private:
  void before_change();
  void note_places(int from, int end);
  template <class Visit>
  void for_each_neighbour(int item, compile::Direction way, Visit visit) const;

  const compile::Index& index_;
  std::vector<int> items_;
  std::vector<int> item_of_; ///< By activity.
  std::vector<int> places_;  ///< By item, like the next two.
  std::vector<std::int64_t> dragged_by_;
  std::vector<double> keys_;
  std::int64_t moves_ = 0;
  std::vector<int> kept_;
  bool has_changed_ = false;
  std::vector<int> scratch_;
};

/// Cheap where the items are nearly in order.
template <class Less> void sort_again(std::vector<int>& items, Less is_less) {
  auto moves_left = 8 * std::ssize(items);
  for (auto next = items.begin(); next != items.end() && moves_left >= 0; ++next) {
    for (auto at = next; at != items.begin() && is_less(*at, at[-1]); --at, --moves_left) {
      std::iter_swap(at, at - 1);
    }
  }
  if (moves_left < 0) {
    std::ranges::sort(items, is_less);
  }
}

} // namespace tercet::local
