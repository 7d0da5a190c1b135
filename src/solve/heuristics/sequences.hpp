#pragma once

#include "model/schedule.hpp"

#include <span>
#include <vector>

namespace tercet::tabu {

inline constexpr int no_task = -1;

/// A schedule of one copy a task, as the order of the tasks on each core, with the longest path to
/// and from each task (a disjunctive graph).
class Sequences {
public:
  struct Node {
    int core = 0;
    int device = 0;
    int place = 0; ///< In its core's sequence.
    int rank = 0;  ///< In an order that has each task after all that it waits for.
    double time = 0;
    double ready = 0; ///< When its data is there.
    double end = 0;
    double onward = 0; ///< The longest path from its end through a child.
    double rest = 0;   ///< The longest path from its start.
  };
  /// A parent or a child, with its arc's data.
  struct Neighbour {
    int task = 0;
    double data = 0;
  };

  explicit Sequences(const Model& model);

  void load(const Schedule& schedule);
  /// To this place among the core's other tasks. No task may then wait for itself.
  void move(int task, int core, int place);
  [[nodiscard]] Schedule schedule() const;

  [[nodiscard]] const Node& operator[](int task) const { return nodes_[task]; }
  [[nodiscard]] const std::vector<int>& on(int core) const { return sequences_[core]; }
  [[nodiscard]] double latency() const { return latency_; }
  [[nodiscard]] std::span<const Neighbour> parents(int task) const { return span(2 * task); }
  [[nodiscard]] std::span<const Neighbour> children(int task) const { return span(2 * task + 1); }
  /// The task this many places later on its core, or `no_task`.
  [[nodiscard]] int beside(int task, int places) const {
    const std::vector<int>& sequence = on(nodes_[task].core);
    const int place = nodes_[task].place + places;
    return place >= 0 && place < std::ssize(sequence) ? sequence[place] : no_task;
  }

  [[nodiscard]] double delay(int from, int to, double data) const {
    return has_delays_ ? model_.routes().transfer_time(from, to, data) : 0;
  }
  /// A node's `ready` and `onward`, if the task were on this device.
  [[nodiscard]] double ready_on(int task, int device) const {
    double ready = releases_[task];
    for (const auto& [parent, data] : parents(task)) {
      ready = std::max(ready, nodes_[parent].end + delay(nodes_[parent].device, device, data));
    }
    return ready;
  }
  [[nodiscard]] double onward_from(int task, int device) const {
    double onward = 0;
    for (const auto& [child, data] : children(task)) {
      onward = std::max(onward, nodes_[child].rest + delay(device, nodes_[child].device, data));
    }
    return onward;
  }

private:
  [[nodiscard]] std::span<const Neighbour> span(int list) const {
    return {neighbours_.data() + first_[list], neighbours_.data() + first_[list + 1]};
  }
  void seat(int task, int core);
  void number(int core);
  void find_paths();

  const Model& model_;
  bool has_delays_ = false;
  std::vector<Neighbour> neighbours_;
  std::vector<int> first_; ///< Of each task's parents, and then of its children.
  std::vector<double> releases_;
  std::vector<Node> nodes_;
  std::vector<std::vector<int>> sequences_;
  std::vector<int> order_;
  std::vector<int> waiting_;
  double latency_ = 0;
};

} // namespace tercet::tabu
