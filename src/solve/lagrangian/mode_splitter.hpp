#pragma once

#include "solve/lagrangian/drafts.hpp"
#include "solve/lagrangian/node.hpp"

#include <array>
#include <vector>

namespace tercet::lagrangian {

/// Chooses how to split a node's options: on a task about which its drafts disagree, and whose
/// splits have raised bounds before.
class ModeSplitter {
public:
  explicit ModeSplitter(const Instance& instance);

  /// The decision agrees with the best draft. Some task must have several options.
  [[nodiscard]] Decision choose(const Node& node, const Drafts& drafts, double room) const;

  /// Tells what a decision added to the bound, as a share of the room under the cutoff.
  void learn(const Decision& decision, double share);

private:
  struct Record {
    double sum = 0.3;
    double count = 1;
    [[nodiscard]] double mean() const { return sum / count; }
  };

  [[nodiscard]] int choose_task(const Node& node, const Drafts& drafts) const;

  const Instance& instance_;
  std::vector<std::array<Record, 2>> records_; ///< By task and by the decision's truth.
};

} // namespace tercet::lagrangian
