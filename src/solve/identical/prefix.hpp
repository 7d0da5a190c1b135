#pragma once

#include "solve/identical/task_graph.hpp"

#include <algorithm>

namespace tercet::identical {

/// The tasks that start first in a schedule. All others start at `now` or later.
class Prefix {
public:
  explicit Prefix(const TaskGraph& graph)
      : graph_(graph), plan_{std::vector<int>(graph.size(), none),
                             std::vector<Ticks>(graph.size())},
        free_(graph.processors), steps_(1) {
    for (int task = 0; task < graph.size(); ++task) {
      waiting_.push_back(static_cast<int>(graph.parents[task].size()));
    }
  }

  void push(int task, int processor, Ticks start) {
    const Ticks finish = start + graph_.time[task];
    steps_.push_back({task, start, free_[processor], std::max(used(), processor + 1),
                      std::max(reach(), finish + graph_.tail[task])});
    plan_.processor[task] = processor;
    plan_.start[task] = start;
    if (finish > start) {
      free_[processor] = finish;
    }
    for (const Neighbour& child : graph_.children[task]) {
      --waiting_[child.task];
    }
  }

  void pop() {
    const Step& step = steps_.back();
    free_[plan_.processor[step.task]] = step.free_before;
    plan_.processor[step.task] = none;
    for (const Neighbour& child : graph_.children[step.task]) {
      ++waiting_[child.task];
    }
    steps_.pop_back();
  }

  /// Its makespan is not kept.
  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] int size() const { return static_cast<int>(steps_.size()) - 1; }
  [[nodiscard]] bool has(int task) const { return plan_.processor[task] != none; }
  [[nodiscard]] bool is_ready(int task) const { return !has(task) && waiting_[task] == 0; }
  [[nodiscard]] int last_task() const { return steps_.back().task; }
  [[nodiscard]] Ticks now() const { return steps_.back().now; }
  [[nodiscard]] Ticks free(int processor) const { return free_[processor]; }
  /// The processors in use are the first so many.
  [[nodiscard]] int used() const { return steps_.back().used; }
  /// The processors in use, and one that stands for all the others if there are any.
  [[nodiscard]] int width() const { return std::min(used() + 1, graph_.processors); }
  /// For how many processors this one stands.
  [[nodiscard]] int copies(int processor) const {
    return processor < used() ? 1 : graph_.processors - used();
  }
  /// The greatest finish plus tail.
  [[nodiscard]] Ticks reach() const { return steps_.back().reach; }

private:
  struct Step {
    int task = none;
    Ticks now = 0;
    Ticks free_before = 0;
    int used = 0;
    Ticks reach = 0;
  };

  const TaskGraph& graph_;
  Plan plan_;
  std::vector<Ticks> free_;
  std::vector<int> waiting_;
  std::vector<Step> steps_;
};

} // namespace tercet::identical
