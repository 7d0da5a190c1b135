#pragma once

#include "model/candidates.hpp"
#include "model/model.hpp"

#include <array>
#include <vector>

namespace tercet {

/// Where and when one task runs.
struct Assignment {
  Placement seats;
  std::array<double, 2> start{}; ///< Of the primary, and of the replica if there is one.

  bool operator==(const Assignment&) const = default;
};

/// One copy of a task. Copy 0 is the primary.
struct CopyId {
  int task = 0;
  int copy = 0;

  /// Below twice the number of tasks.
  [[nodiscard]] int number() const { return 2 * task + copy; }
  static CopyId numbered(int number) { return {number / 2, number % 2}; }
  bool operator==(const CopyId&) const = default;
};

/// `after` does not start before `before` has ended.
struct CopyOrder {
  CopyId before;
  CopyId after;

  bool operator==(const CopyOrder&) const = default;
};

/// A *delivery* is an arc's data on its way from one copy of the parent to one copy of the child.
inline int delivery_number(int arc, int from_copy, int to_copy) {
  return 4 * arc + 2 * from_copy + to_copy;
}

struct Schedule {
  Schedule() = default;
  explicit Schedule(int task_count) : tasks(task_count) {}

  Assignment& operator[](int task) { return tasks[task]; }
  const Assignment& operator[](int task) const { return tasks[task]; }
  [[nodiscard]] int seat(CopyId id) const { return tasks[id.task].seats.seat(id.copy); }
  [[nodiscard]] double start(CopyId id) const { return tasks[id.task].start[id.copy]; }
  [[nodiscard]] double finish(const Model& model, CopyId id) const {
    return start(id) + model.time(id.task, seat(id));
  }
  bool operator==(const Schedule&) const = default;

  std::vector<Assignment> tasks;
  /// By the number of a delivery between two devices: where the starts of its hops stand in
  /// `hop_starts`, or -1 if none of them waits. Without media both are empty.
  std::vector<int> first_hop;
  std::vector<double> hop_starts;
  /// With overruns: further orders, which keep memory and storage from overflowing.
  std::vector<CopyOrder> waits;
};

/// Visits the copies in order of task.
template <class Visit> void for_each_copy(const Schedule& schedule, Visit visit) {
  for (int task = 0; task < std::ssize(schedule.tasks); ++task) {
    for (int copy = 0; copy < schedule[task].seats.copy_count(); ++copy) {
      visit(CopyId{task, copy});
    }
  }
}

/// The three objectives, unscaled.
struct Figures {
  double latency = 0; ///< With overruns, the worst.
  double energy = 0;
  double log_reliability = 0;
  double idle_energy = 0; ///< The part of `energy` that idle power draws.
};

} // namespace tercet
