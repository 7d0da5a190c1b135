#pragma once

#include "model/model.hpp"
#include "model/tolerance.hpp"

#include <vector>

// Where a task may run: the nodes of the TAG and the ETAG, and the legal placements.

namespace tercet {

/// The seats of a task's copies.
struct Placement {
  int primary = no_core;
  int replica = no_core;

  [[nodiscard]] int copy_count() const { return replica == no_core ? 1 : 2; }
  /// Copy 0 is the primary.
  [[nodiscard]] int seat(int copy) const { return copy == 0 ? primary : replica; }
  bool operator==(const Placement&) const = default;
};

/// Whether one copy on this seat misses the task's threshold.
inline bool is_weak(const Model& model, int task, int seat) {
  return !fits(model.failure(task, seat), 1 - model.task(task).min_reliability);
}

/// Whether copies on these two seats together reach the task's threshold.
inline bool pair_reaches_threshold(const Model& model, int task, int primary, int replica) {
  return fits(model.failure(task, primary) * model.failure(task, replica),
              1 - model.task(task).min_reliability);
}

/// Whether the device's memory and storage each hold one copy of the task.
inline bool holds_one_copy(const Model& model, int task, int device) {
  return fits(model.task(task).memory, model.device(device).memory) &&
         fits(model.task(task).storage, model.device(device).storage);
}

/// A task's nodes in the ETAG, as seats, under the model's duplication rule.
struct Candidates {
  std::vector<int> primaries;
  std::vector<int> replicas;
};

Candidates candidates_of(const Model& model, int task);

/// The seats that can run the task, on devices that hold one copy of it.
std::vector<int> usable_seats(const Model& model, int task);

/// Whether a placement on usable seats meets the duplication rule and the threshold, and
/// keeps to one level where that is fixed.
inline bool is_legal(const Model& model, int task, Placement placement) {
  const auto [primary, replica] = placement;
  if (replica == no_core) {
    return !is_weak(model, task, primary);
  }
  const Duplication rule = model.duplication();
  const int device = model.device_of(primary);
  if (device == model.device_of(replica) && model.device(device).fixed_level &&
      model.level_of(primary) != model.level_of(replica)) {
    return false;
  }
  return (rule == Duplication::optional ||
          (rule == Duplication::selective && is_weak(model, task, primary))) &&
         pair_reaches_threshold(model, task, primary, replica) &&
         (!model.is_exit(task) || device == model.device_of(replica));
}

/// Visits the legal placements on these usable seats, in seat order.
template <class Visit>
void for_each_legal_placement(const Model& model, int task, const std::vector<int>& seats,
                              Visit visit) {
  for (const int primary : seats) {
    if (!is_weak(model, task, primary)) {
      visit(Placement{primary, no_core});
      if (model.duplication() != Duplication::optional) {
        continue;
      }
    }
    for (const int replica : seats) {
      if (is_legal(model, task, {primary, replica})) {
        visit(Placement{primary, replica});
      }
    }
  }
}

} // namespace tercet
