#pragma once

#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace tercet::compile {

/// A list for each of some keys, in one flat array.
template <class Item> class Lists {
public:
  using Entries = std::vector<std::pair<int, Item>>;

  Lists() = default;
  /// Each key's items keep the order that they have here.
  Lists(std::size_t keys, const Entries& entries) : firsts_(keys + 2), items_(entries.size()) {
    for (const auto& entry : entries) {
      ++firsts_[entry.first + 2];
    }
    std::partial_sum(firsts_.begin(), firsts_.end(), firsts_.begin());
    for (const auto& [key, item] : entries) {
      items_[firsts_[key + 1]++] = item;
    }
  }

  [[nodiscard]] std::span<const Item> operator[](int key) const {
    return {items_.data() + firsts_[key], items_.data() + firsts_[key + 1]};
  }

private:
  std::vector<int> firsts_;
  std::vector<Item> items_;
};

} // namespace tercet::compile
