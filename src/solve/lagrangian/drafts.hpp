#pragma once

#include "solve/lagrangian/context.hpp"
#include "solve/lagrangian/draft.hpp"
#include "solve/lagrangian/list_scheduler.hpp"

#include <vector>

namespace tercet::lagrangian {

/// Keeps what the drafts seen at one node have to tell: the best of them, where they disagree, and
/// any schedule that they lead to.
class Drafts {
public:
  explicit Drafts(const Context& context);

  void clear();

  /// Takes an evaluated draft. In the node, it cannot end before `latency`.
  void consider(const Node& node, Draft& draft, double latency);
  /// Forgets the best draft if the node has dropped one of its modes.
  void review(const Node& node);
  /// Finds the best draft's tails.
  void finish(const Node& node) { best_.find_tails(context_.instance, node.ordering); }

  [[nodiscard]] bool has_best() const { return has_best_; }
  [[nodiscard]] const Draft& best() const { return best_; }
  /// Infinite if the best draft is outside the node's limits.
  [[nodiscard]] double best_value() const { return has_best_ ? best_value_ : unlimited; }
  /// The share of its latency that is due to loads, not to its paths.
  [[nodiscard]] double best_crowding() const { return best_crowding_; }
  /// Offers the best draft to the incumbent. It must have no clash.
  void accept_best();

  /// The modes of the latest drafts, a row of tasks each.
  [[nodiscard]] int recent_count() const { return std::min(seen_, most_recent); }
  [[nodiscard]] int recent_mode(int draft, int task) const {
    return recent_[draft * context_.instance.task_count + task];
  }

private:
  static constexpr int most_recent = 12;

  const Context& context_;
  ListScheduler scheduler_;
  Draft best_;
  bool has_best_ = false;
  double best_value_ = unlimited;
  double best_crowding_ = 0;
  double last_value_ = unlimited;
  std::vector<int> recent_;
  int seen_ = 0;
};

} // namespace tercet::lagrangian
