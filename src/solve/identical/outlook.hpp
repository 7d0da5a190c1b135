#pragma once

#include "solve/identical/prefix.hpp"
#include "solve/identical/rule_counts.hpp"
#include "solve/identical/seen_states.hpp"

namespace tercet::identical {

/// What a prefix leaves open: the earliest start of each other task on each processor.
class Outlook {
public:
  Outlook(const TaskGraph& graph, const Prefix& prefix, RuleCounts& counts);

  /// Looks at the prefix as it now is. False if it cannot be completed by `target`.
  bool update(Ticks target);

  /// `never` where the task would end too late.
  [[nodiscard]] Ticks earliest(int task, int processor) const { return row(task)[processor]; }
  /// Equal for prefixes that leave the same, but for the processors' numbers and a shift in time.
  [[nodiscard]] const Fingerprint& state() const { return state_; }
  /// Whether a processor with a lower number offers every task the same.
  [[nodiscard]] bool has_earlier_twin(int processor) const;

private:
  /// A task's latest start or latest finish, as the time from there to the target.
  struct Due {
    Ticks before_target = 0;
    int task = 0;
    int change = 0; ///< In the number of tasks that must be running.
  };

  [[nodiscard]] const Ticks* row(int task) const {
    return &earliest_[static_cast<std::size_t>(task) * graph_.processors];
  }
  bool find_window(int task, Ticks target);
  void find_openings();
  [[nodiscard]] bool has_room_for_due_work(Ticks target) const;
  bool has_room_before_idle_ends(Ticks target);
  bool has_room_for_tied_tasks(Ticks target);
  void take_fingerprints();

  const TaskGraph& graph_;
  const Prefix& prefix_;
  RuleCounts& counts_;
  std::vector<Due> dues_; ///< The soonest first.
  std::vector<std::pair<Ticks, int>> closing_tails_;

  std::vector<int> left_; ///< The tasks outside the prefix.
  std::vector<Ticks> earliest_;
  std::vector<Ticks> soonest_;  ///< For each task, on any processor.
  std::vector<int> tied_to_;    ///< The only processor that is left to a task, or `none`.
  std::vector<Ticks> openings_; ///< When each processor can next be busy; rising.
  std::vector<Ticks> scratch_;
  std::vector<Fingerprint> columns_;
  Fingerprint state_;
};

} // namespace tercet::identical
