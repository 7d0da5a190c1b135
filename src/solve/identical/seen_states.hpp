#pragma once

#include "solve/identical/task_graph.hpp"

#include <cstdint>
#include <utility>
#include <vector>

namespace tercet::identical {

/// 128 bits that stand for a sequence of numbers; a sum of them stands for a multiset.
struct Fingerprint {
  std::uint64_t low = 0x243f6a8885a308d3U;
  std::uint64_t high = 0x13198a2e03707344U;

  void append(std::int64_t number) {
    low = (low ^ static_cast<std::uint64_t>(number)) * 0xbf58476d1ce4e5b9U;
    low ^= low >> 29U;
    high = (high + static_cast<std::uint64_t>(number)) * 0x94d049bb133111ebU;
    high ^= high >> 32U;
  }
  void add(Fingerprint other, std::uint64_t times) {
    other.append(0); // The last number is not yet well mixed.
    other.append(0);
    low += times * other.low;
    high += times * other.high;
  }
  bool operator==(const Fingerprint&) const = default;
};

/// The earliest time at which each state was met. It grows to 48 MiB and then forgets.
class SeenStates {
public:
  /// Whether the state was met at `now` or sooner. If not, notes it.
  bool repeats(const Fingerprint& state, Ticks now) {
    Entry& entry = slot(state);
    if (entry.state == state && entry.now <= now) {
      return true;
    }
    entry = {state, now};
    if (++noted_ > entries_.size() / 2 && entries_.size() < most_entries) {
      grow();
    }
    return false;
  }

private:
  struct Entry {
    Fingerprint state;
    Ticks now = never;
  };
  static constexpr std::size_t most_entries = std::size_t{1} << 21U;

  Entry& slot(const Fingerprint& state) { return entries_[state.low & (entries_.size() - 1)]; }

  void grow() {
    for (const Entry& entry : std::exchange(entries_, std::vector<Entry>(2 * entries_.size()))) {
      if (entry.now != never) {
        slot(entry.state) = entry;
      }
    }
  }

  std::vector<Entry> entries_ = std::vector<Entry>(256);
  std::size_t noted_ = 0;
};

} // namespace tercet::identical
