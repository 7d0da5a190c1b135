#pragma once

#include "solve/relaxation/hop_windows.hpp"

namespace tercet::relaxation {

/// For each candidate's copies, the least time that must pass before they start and after they end,
/// whichever candidates the other blocks take.
class Windows {
public:
  explicit Windows(const compile::Index& index);

  /// Brings the node's margins up to date. Also raises its least latency, and gives an infinite
  /// bound to each candidate that cannot end in time.
  void update(Node& node);

  /// Of an activity when it meets the condition of its use of a resource on this site.
  Window of_use(const Node& node, const compile::Use& use, int site);

  [[nodiscard]] const HopWindows& hops() const { return hops_; }
  /// In rough nanoseconds.
  [[nodiscard]] std::int64_t work() const { return work_; }

private:
  template <Direction Way> void sweep(Node& node);
  template <Direction Way> void pull(Node& node, int activity);
  template <Direction Way> double soonest(const Node& node, int activity, const Pair& picks);
  /// These two return whether any margin rose.
  bool follow_orders(Node& node, Direction way);
  bool raise(Node& node, int copy, Direction way, double margin, compile::Condition when = {});

  const compile::Index& index_;
  const Blocks& blocks_;
  HopWindows hops_;
  std::vector<char> is_stale_;  ///< By activity.
  std::vector<double> floors_;  ///< By hop: the margin that its orders give it.
  std::vector<double> by_site_; ///< For the copy in hand, where the next is that copy's visit.
  std::vector<std::int64_t> visits_;
  std::int64_t visit_ = 0;
  std::int64_t work_ = 0;
};

} // namespace tercet::relaxation
