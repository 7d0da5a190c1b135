#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace tercet::identical {

/// Time in whole units, so that sums and comparisons are exact.
using Ticks = std::int64_t;

/// Later than any schedule ends. Two of these and a schedule's length still add without overflow.
inline constexpr Ticks never = Ticks{1} << 61U;

inline constexpr int none = -1;

/// The far end of an arc, and the delay that it adds between two processors.
struct Neighbour {
  int task = 0;
  Ticks delay = 0;

  auto operator<=>(const Neighbour&) const = default; // NOLINT(modernize-use-nullptr): misfires
};

/// A list of neighbours for each task, in one flat array.
class Adjacency {
public:
  void add(Neighbour neighbour) { neighbours_.push_back(neighbour); }
  void end_task() { ends_.push_back(neighbours_.size()); }

  [[nodiscard]] std::span<const Neighbour> operator[](int task) const {
    return {neighbours_.data() + ends_[task], ends_[task + 1] - ends_[task]};
  }
  /// The same arcs, listed at their other ends.
  [[nodiscard]] Adjacency transposed() const;
  [[nodiscard]] std::size_t arc_count() const { return neighbours_.size(); }

private:
  std::vector<Neighbour> neighbours_;
  std::vector<std::size_t> ends_{0};
};

struct TaskGraph {
  int processors = 1;
  std::vector<Ticks> time;
  Adjacency parents;
  Adjacency children;
  std::vector<int> order;  ///< Parents first.
  std::vector<Ticks> head; ///< In no schedule does the task start sooner.
  std::vector<Ticks> tail; ///< In no schedule is there less time after its finish.
  bool is_reversed = false;

  [[nodiscard]] int size() const { return static_cast<int>(time.size()); }
  /// The steps in one pass over the graph.
  [[nodiscard]] std::int64_t extent() const {
    return size() + static_cast<std::int64_t>(parents.arc_count());
  }
};

/// A feasible schedule of a graph.
struct Plan {
  std::vector<int> processor;
  std::vector<Ticks> start;
  Ticks makespan = 0;
};

/// When a task's data can be on each processor: the same on all but that of its last sender.
class Arrivals {
public:
  Arrivals(const TaskGraph& graph, const Plan& plan, int task);

  [[nodiscard]] Ticks on(int processor) const { return processor == sender_ ? there_ : elsewhere_; }

private:
  int sender_ = none;
  Ticks there_ = 0;
  Ticks elsewhere_ = 0;
};

/// Every arc turned round. Its schedules are those of `graph`, read from the end.
TaskGraph reversed(TaskGraph graph);

/// The same plan for the reversed graph.
Plan mirrored(const TaskGraph& graph, Plan plan);

/// The tasks by rising key, with ties in the graph's order.
std::vector<int> sorted_by(const TaskGraph& graph, const std::vector<Ticks>& key);

/// Sets the starts and the makespan: each task in turn, as early as its processor and its data
/// allow. Leaves in `free` when each processor is done.
void left_shift(const TaskGraph& graph, const std::vector<int>& order, Plan& plan,
                std::vector<Ticks>& free);

/// Twins have the same time, parents, children and delays. Gives each task its class's first.
std::vector<int> twin_classes(const TaskGraph& graph);

} // namespace tercet::identical
