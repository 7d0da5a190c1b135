#pragma once

#include "solve/lagrangian/node.hpp"

#include <vector>

namespace tercet::lagrangian {

/// A pick for every task, timed as if nothing but arcs and imposed orders could delay a copy. It is
/// a schedule if it is within the limits and no copies clash.
struct Draft {
  std::vector<Pick> picks; ///< By task; all that the caller sets.

  std::vector<double> start; ///< By copy.
  std::vector<double> tail;  ///< By copy: from its end to the end of all that follows it.
  std::vector<double> device_energy;
  Figures figures;
  double value = unlimited;   ///< Of the objective.
  bool meets_budgets = false; ///< Routes, energy and reliability: all but the deadline.

  /// Finds all but the tails.
  void evaluate(const Instance& instance, const Ordering& ordering);
  void find_tails(const Instance& instance, const Ordering& ordering);
  void trace_critical_path(std::vector<Step>& path) const;

  [[nodiscard]] const Mode& mode(const Instance& instance, int copy) const {
    return instance.modes[picks[task_of(copy)].mode];
  }
  [[nodiscard]] double time(const Instance& instance, int copy) const {
    return mode(instance, copy).time[slot_of(copy)];
  }
  [[nodiscard]] double finish(const Instance& instance, int copy) const {
    return start[copy] + time(instance, copy);
  }

private:
  void find_starts(const Instance& instance, const Ordering& ordering);
  void find_expenses(const Instance& instance);

  std::vector<Step> cause_; ///< By copy: the copy that it waits for, and through what.
  int last_copy_ = 0;
};

} // namespace tercet::lagrangian
