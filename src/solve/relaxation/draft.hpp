#pragma once

#include "solve/relaxation/node.hpp"

namespace tercet::relaxation {

/// An option for every block, timed as if nothing but the lags and a node's orders could delay an
/// activity. It is a schedule if it keeps the limits and nothing clashes.
class Draft {
public:
  explicit Draft(const compile::Index& index);

  void evaluate(const Node& node, const std::vector<int>& options);
  void find_tails(const Node& node);

  [[nodiscard]] const compile::Selection& selection() const { return selection_; }
  [[nodiscard]] const std::vector<double>& starts() const { return starts_; }
  [[nodiscard]] const std::vector<double>& ends() const { return ends_; }
  [[nodiscard]] double tail(int activity) const { return tails_[activity]; }
  [[nodiscard]] double latency() const { return latency_; }
  /// Whether it keeps to the bans and the tasks' deadlines, and its orders form no cycle.
  [[nodiscard]] bool is_legal() const {
    return selection_.broken_bans() == 0 && overdue_ == absent && cycle_ == absent;
  }
  /// By how much it passes a budget, at this latency.
  [[nodiscard]] double excess(int budget, double latency) const;

  /// These give the row of its longest path; and that of its cycle, or else of the path to the
  /// deadline that it misses by most. They return false if there is none that holds for the node.
  bool find_path_row(const Node& node, Row& row) const;
  bool find_broken_row(const Node& node, Row& row) const;

  /// In rough nanoseconds.
  [[nodiscard]] std::int64_t work() const { return work_; }

private:
  /// What an activity waits for last.
  struct Cause {
    enum Kind { release, lag, order, span };
    Kind kind = release;
    int number = 0;
  };

  void sweep(const Node& node, int first);
  /// Returns the first activity that an order now holds up, or the count of them if none.
  int follow_orders(const Node& node);
  [[nodiscard]] int source_of(const Node& node, int activity) const;
  bool trace(const Node& node, int last, bool is_cycle, Row& row) const;
  void count_overruns(Row& row) const;

  const compile::Index& index_;
  const compile::Network& network_;
  compile::Selection selection_;
  std::vector<double> nudges_; ///< By lag: a hop's counts only if rounding does not explain it.
  std::vector<double> starts_;
  std::vector<double> ends_;
  std::vector<double> tails_;
  std::vector<Cause> causes_;
  double latency_ = 0;
  int last_ = 0;
  int overdue_ = absent;
  int cycle_ = absent;
  std::int64_t work_ = 0;
};

} // namespace tercet::relaxation
