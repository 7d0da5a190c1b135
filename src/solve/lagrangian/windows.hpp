#pragma once

#include "solve/lagrangian/node.hpp"

#include <array>
#include <vector>

namespace tercet::lagrangian {

/// For each option and slot, the least time that must pass before the copy starts and after it
/// ends, whichever options the other tasks take.
class Windows {
public:
  explicit Windows(const Instance& instance);

  /// Also raises the node's least latency, and gives an infinite bound to each option that cannot
  /// end by its greatest.
  void update(Node& node);

private:
  template <Direction Way> void sweep(Node& node);
  template <Direction Way> void cross_arcs(Node& node, int task);
  template <Direction Way>
  [[nodiscard]] double soonest(const Node& node, const Neighbour& source, int device) const;

  const Instance& instance_;

  std::vector<double> soonest_end_; ///< By copy, over its options.
  std::vector<char> crossed_;       ///< By task.
  std::vector<double> ready_;       ///< By device, for the task in hand.
  std::vector<int> ready_for_;      ///< By device: which task that is.
};

} // namespace tercet::lagrangian
