#pragma once

#include "solve/relaxation/rows.hpp"

#include <bit>
#include <cstdint>

namespace tercet::relaxation {

using compile::absent;
using compile::backward;
using compile::Blocks;
using compile::Direction;
using compile::forward;
using compile::Pair;

/// A mode that is still open to a block.
struct Candidate {
  int mode = 0;
  int option = 0;            ///< The cheapest that is open.
  std::uint64_t open = 0;    ///< Bit k is for the option k places after that one.
  Pair picks{};              ///< That option's.
  double bound = -unlimited; ///< On any schedule of the node that has this mode.
  /// By direction and side: the least time before the copy starts, and after it ends.
  std::array<std::array<double, 2>, 2> margins{};

  [[nodiscard]] double head(int side) const { return margins[forward][side]; }
  [[nodiscard]] double tail(int side) const { return margins[backward][side]; }
  /// The least latency with this mode.
  [[nodiscard]] double through(const Blocks::Mode& its) const {
    return std::max(head(0) + its.lengths[0] + tail(0), head(1) + its.lengths[1] + tail(1));
  }
  [[nodiscard]] bool has(int number) const {
    return number >= option && number - option < 64 && (open >> (number - option) & 1U) != 0;
  }
  /// Visits the open options, cheapest first, until `holds` is true of one.
  template <class Test> [[nodiscard]] bool any_option(Test holds) const {
    for (std::uint64_t rest = open; rest != 0; rest &= rest - 1) {
      if (holds(option + std::countr_zero(rest))) {
        return true;
      }
    }
    return false;
  }
  template <class Visit> void for_each_option(Visit visit) const {
    for (std::uint64_t rest = open; rest != 0; rest &= rest - 1) {
      visit(option + std::countr_zero(rest));
    }
  }
  /// Closes the options that `keeps` is false of. With none left, the bound is infinite.
  template <class Test> void keep_options(const Blocks& blocks, Test keeps) {
    for (std::uint64_t rest = open; rest != 0; rest &= rest - 1) {
      open ^= keeps(option + std::countr_zero(rest)) ? 0 : rest & -rest;
    }
    if (open == 0) {
      bound = unlimited;
    } else if (const int skipped = std::countr_zero(open); skipped > 0) {
      open >>= skipped;
      option += skipped;
      picks = blocks.option(option).picks;
    }
  }
};

/// `before` ends by the time that this run of `after` starts. Without a period the run is 0.
struct Order {
  int before = 0;
  int after = 0;
  int run = 0;

  /// As a lag's. Two runs may overlap by the period's tolerance.
  [[nodiscard]] double delay(const compile::Network& network) const;
  bool operator==(const Order&) const = default;
};

/// The schedules that agree with some decisions, and the state of their bounds. A node holds only
/// the candidates that are left, back to back, so it gets smaller and faster further down.
class Node {
public:
  /// The two sets of messages: for the bound with all rows, and for that without those of time.
  enum Messages { timed, untimed };

  Node() = default;
  Node(const compile::Network& network, const Blocks& blocks, double latest_end);

  /// A block's candidates are numbered from this to just before that of the next block.
  [[nodiscard]] int first(int block) const { return firsts_[block]; }
  [[nodiscard]] int count(int block) const { return firsts_[block + 1] - firsts_[block]; }
  [[nodiscard]] std::span<Candidate> of(int block) {
    return {candidates.data() + firsts_[block], candidates.data() + firsts_[block + 1]};
  }
  [[nodiscard]] std::span<const Candidate> of(int block) const {
    return {candidates.data() + firsts_[block], candidates.data() + firsts_[block + 1]};
  }
  [[nodiscard]] bool has_fixed_modes() const { return candidates.size() + 1 == firsts_.size(); }
  /// Where the message into a block through one of its ports starts. It has an entry a candidate.
  [[nodiscard]] int message_at(int block, int port) const {
    return first_messages_[block] + port * count(block);
  }
  /// Roughly, and counting the room that it has kept from when it was larger.
  [[nodiscard]] std::ptrdiff_t bytes() const;

  /// The option that a choice of one block has in all the node's schedules, or `absent`.
  [[nodiscard]] int sure_option(const Blocks& blocks, int choice) const;
  /// The same for a condition, which may rest on two blocks.
  [[nodiscard]] bool is_sure(const compile::Index& index, compile::Condition condition) const;

  /// Drops the candidates whose bound reaches the cutoff. Returns false if the node's bound does.
  bool prune(const Blocks& blocks, double cutoff);

  std::vector<Candidate> candidates;
  Range latency;
  double bound = -unlimited;
  Prices prices;
  std::array<std::vector<double>, 2> messages;
  std::vector<Order> orders;
  std::vector<Order> covered_orders;              ///< Other branches have the schedules with these.
  std::shared_ptr<const std::vector<Span>> spans; ///< In the order of their ends. May be null.
  /// By direction and activity: whether the margins of its neighbours there have yet to follow.
  std::array<std::vector<char>, 2> has_moved;

private:
  void compact(const Blocks& blocks, double cutoff);

  std::vector<int> firsts_;
  std::vector<int> first_messages_;
};

} // namespace tercet::relaxation
