#pragma once

#include "solve/local/list_scheduler.hpp"

namespace tercet::local {

/// Where a local search stands: a selection and a list, which it changes and then keeps or takes
/// back. It remembers the best schedule that it passes.
class Walk {
public:
  /// How a schedule is scored, beside its objective.
  struct Scoring {
    double penalty = 1; ///< For each share by which a limit is passed.
    /// Many moves leave the latency as it is, and those that let tasks end sooner lead somewhere.
    double haste = 0;
    /// With a target, no shorter latency counts, and each last task pays for ending after it. So
    /// parts that run side by side can be moved to a new latency one at a time.
    double target = unlimited;
    double per_second_late = 0;
    bool keeps_order = false; ///< As the list scheduler has it.
  };
  /// What a local search comes back to.
  struct Position {
    std::vector<int> options;
    std::vector<int> list;
  };

  Walk(const compile::Index& index, Incumbent& incumbent);

  [[nodiscard]] const ListScheduler& scheduler() const { return scheduler_; }
  [[nodiscard]] int option(int block) const { return scheduler_.selection.options()[block]; }
  [[nodiscard]] const Blocks::Mode& mode(int block) const {
    return scheduler_.selection.mode(block);
  }
  [[nodiscard]] const std::vector<int>& list() const { return scheduler_.list.items(); }
  /// Of the activity's item, in the list.
  [[nodiscard]] int place(int activity) const { return scheduler_.list.place(activity); }

  void go_to(const Schedule& schedule);
  /// The incumbent's schedule, or the nearest to one. Returns false if there is neither.
  bool go_to_best();
  void go_to(const Position& position);
  /// With the longest tails first.
  void go_to(const std::vector<int>& options);
  void go_to(const std::vector<int>& options, const std::vector<double>& keys);
  [[nodiscard]] Position position() const { return {scheduler_.selection.options(), list()}; }
  void set_scoring(const Scoring& scoring);

  void take(int block, int option);
  /// When the list was last sorted.
  [[nodiscard]] double sorted_start(int activity) const { return sorted_starts_[activity]; }
  /// Moves an activity's item to this place, and with it all that must stay before it, or after it.
  void move(int activity, int place) { scheduler_.list.move(activity, place); }
  /// Gives the items these keys, in place of their starts, and sorts the list.
  void rekey(std::span<const std::pair<int, double>> keys);
  [[nodiscard]] bool has_changed() const {
    return scheduler_.selection.has_changed() || scheduler_.list.has_changed();
  }

  /// Infinite if it is sure to be over `most`.
  double evaluate(double most = unlimited);
  void keep();
  void take_back();
  /// Puts the list in the order of the starts, which moves are then near to.
  void sort();

  // These are of the last evaluation that was not infinite.
  [[nodiscard]] double latency() const { return latency_; }
  [[nodiscard]] double cost() const { return cost_; }
  [[nodiscard]] double excess() const { return excess_; }
  const std::vector<int>& by_start() { return scheduler_.by_start(); }

  Schedule schedule();
  /// Returns whether it has passed a schedule that is better than the incumbent's.
  bool offer_best();
  [[nodiscard]] std::int64_t work() const { return work_ + scheduler_.work(); }

private:
  [[nodiscard]] double excess_at(double latency) const;

  const compile::Index& index_;
  const compile::Network& network_;
  Incumbent& incumbent_;
  ListScheduler scheduler_;
  Scoring scoring_;
  std::vector<double> sorted_starts_; ///< By activity, when the list was last sorted.
  std::vector<double> keys_;
  double latency_ = 0;
  double cost_ = 0;
  double excess_ = 0;
  double best_value_ = unlimited;
  Position best_;
  double value_of_best_ = unlimited; ///< As the incumbent has taken it.
  std::optional<compile::Solution> unoffered_;
  std::int64_t work_ = 0;
};

} // namespace tercet::local
