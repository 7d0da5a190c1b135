#pragma once

#include "model/model.hpp"
#include "model/objective.hpp"
#include "solve/lagrangian/modes.hpp"

#include <array>
#include <span>
#include <vector>

namespace tercet::lagrangian {

/// A workflow arc is walked forward from its parent, or backward from its child.
enum Direction { forward, backward };

inline constexpr Direction opposite(Direction direction) {
  return direction == forward ? backward : forward;
}

/// An arc as seen from one of its tasks.
struct Neighbour {
  int task = 0;
  int arc = 0;
  int own_port = 0;   ///< The arc's place among all the arcs of the task that looks.
  int other_port = 0; ///< Its place among those of `task`.
  double data = 0;

  /// The same arc from its other end; `from` is the task that looks at it now.
  [[nodiscard]] Neighbour reversed(int from) const {
    return {from, arc, other_port, own_port, data};
  }
};

/// A value for each ordered pair of devices, readable by row from either end.
class DeviceMatrix {
public:
  explicit DeviceMatrix(int devices = 0)
      : size_(devices), values_(2 * static_cast<std::size_t>(devices) * devices) {}

  void set(int from, int to, double value) {
    values_[from * size_ + to] = value;
    values_[(size_ + to) * size_ + from] = value;
  }
  [[nodiscard]] double operator()(int from, int to) const { return values_[from * size_ + to]; }
  /// Forward: from `device` to each other. Backward: from each other to `device`.
  [[nodiscard]] const double* row(Direction direction, int device) const {
    return &values_[(direction * size_ + device) * size_];
  }

private:
  std::size_t size_;
  std::vector<double> values_;
};

/// All that the search needs to know of a problem, in flat arrays. Shared by the threads.
struct Instance : ModeTable {
  Instance(const Model& source, const Objective& goal, ModeTable table);

  /// The children of a task for `forward`, its parents for `backward`.
  [[nodiscard]] std::span<const Neighbour> neighbours(int task, Direction direction) const {
    const int* first = &first_neighbour_[2 * task + direction];
    return {neighbours_.data() + first[0], neighbours_.data() + first[1]};
  }
  [[nodiscard]] int degree(int task) const {
    return first_neighbour_[2 * task + 2] - first_neighbour_[2 * task];
  }
  [[nodiscard]] int copy_count() const { return 2 * task_count; }

  /// What the objective gains or loses by one choice in place of another.
  [[nodiscard]] double regret(int choice, int instead_of) const {
    return objective.per_log_reliability *
           (choices[choice].log_reliability - choices[instead_of].log_reliability);
  }

  const Model& model;
  Objective objective;
  int task_count;
  int device_count;
  std::vector<int> rank; ///< By task: its place in the model's topological order.

  DeviceMatrix seconds_per_byte;
  DeviceMatrix joules_per_byte;
  DeviceMatrix barrier; ///< Infinite where there is no route, else 0.

  /// The limits with their tolerance. If there is any schedule, a best one ends by `latest_end`.
  double latest_end = 0;
  double max_energy;
  double min_log_reliability;
  std::vector<double> energy_budget; ///< By device.
  bool has_energy_budgets = false;
  /// By device: whether copies on all its cores at once could pass its memory or storage.
  std::vector<bool> space_may_bind;

  /// Some best schedule, if there is any, has an objective between these.
  double floor = 0;
  double ceiling = 0;

private:
  void list_neighbours();
  void describe_devices();
  void bracket_objective();

  std::vector<Neighbour> neighbours_;
  std::vector<int> first_neighbour_;
};

} // namespace tercet::lagrangian
