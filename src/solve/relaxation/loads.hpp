#pragma once

#include "solve/relaxation/windows.hpp"

namespace tercet::relaxation {

/// Bounds the latency by the work on a resource. Any of its uses take their least head, plus their
/// times by their shares, plus their least tail.
class Loads {
public:
  Loads(const compile::Index& index, Windows& windows);

  /// Counts the uses that the node is sure of.
  double least_latency(const Node& node);

  /// Counts a use for the next call of `find_rows`, as if it held its resource for this long.
  void count(const Node& node, compile::Index::Holding holding, double time);
  /// Finds a row for each resource that needs longer than `latency`. Returns the longest need, or
  /// `latency` if that is more.
  double find_rows(const Node& node, double latency, std::vector<Row>& rows);

  /// A use's share of its resource.
  [[nodiscard]] double share(int resource, const compile::Use& use) const {
    const double per_amount = index_.share_per_amount[resource];
    return per_amount == 0 ? 1 : per_amount * use.amount;
  }

private:
  struct Queue {
    std::vector<Window> jobs; ///< Their lengths are multiplied by their shares.
    double shares = 0;
  };

  void enqueue(int resource, double share, Window job);
  /// The head and the tail that give the greatest need, and as its length that need, if it is over
  /// `to_beat`. Leaves the queue empty.
  Window take_fullest(Queue& queue, double to_beat);

  const compile::Index& index_;
  Windows& windows_;
  std::vector<Queue> queues_; ///< By resource.
  std::vector<int> in_use_;
  std::vector<double> tails_;
};

} // namespace tercet::relaxation
