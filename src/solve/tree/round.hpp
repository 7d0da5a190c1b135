#pragma once

#include "solve/tree/brancher.hpp"

#include <atomic>
#include <cstdint>
#include <mutex>
#include <optional>
#include <vector>

namespace tercet::tree {

/// A node that is still to be searched, once a last decision has been applied to it.
struct OpenNode {
  Node node;
  std::optional<Decision> decision;
};

/// One search of the root under a ceiling, with a budget of nodes. Threads that run out of work
/// take nodes here that busy ones have given up.
class Round {
public:
  Round(const Node& root, double under, Strategy how, std::int64_t budget);

  const double ceiling;
  const Strategy strategy;

  /// Returns false if no node is free, and then asks for one. A thread that takes one calls
  /// `finish_node` when it has searched all of it that it has not given back, or has given up.
  bool take(OpenNode& open);
  void finish_node(bool is_searched);
  [[nodiscard]] bool wants_work() const { return is_wanted_.load(std::memory_order_relaxed); }
  void give(OpenNode open);

  /// Counts a node. Returns false if the round must end.
  bool spend_node() { return spent_++ < budget_ && !is_cut_; }

  /// A node was given up with this bound, though no schedule reaches it.
  void doubt(double bound);

  /// True for just one caller, once the round is over.
  bool claim_end();
  [[nodiscard]] bool is_complete() const { return !is_cut_; }
  /// Once it is complete: no schedule is under this.
  [[nodiscard]] double bound() const { return bound_; }
  [[nodiscard]] std::int64_t nodes_spent() const { return spent_; }

private:
  double bound_;
  std::int64_t budget_;
  std::atomic<std::int64_t> spent_ = 0;
  std::atomic<bool> is_cut_ = false;
  std::atomic<bool> is_wanted_ = false;
  std::mutex mutex_;
  std::vector<OpenNode> given_;
  int busy_ = 0;
  bool is_claimed_ = false;
};

} // namespace tercet::tree
