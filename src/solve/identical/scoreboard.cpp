#include "solve/identical/scoreboard.hpp"

#include <algorithm>

namespace tercet::identical {

Scoreboard::Scoreboard(const TaskGraph& graph, Ticks deadline)
    : deadline_(deadline), target_(deadline) {
  Plan serial{.processor = std::vector<int>(graph.size())};
  std::vector<Ticks> free;
  left_shift(graph, graph.order, serial, free);
  offer(graph, serial);
}

void Scoreboard::offer(const TaskGraph& graph, const Plan& plan) {
  if (plan.makespan >= makespan_) {
    return;
  }
  const std::scoped_lock lock(mutex_);
  if (plan.makespan < makespan_) {
    plan_ = graph.is_reversed ? mirrored(graph, plan) : plan;
    makespan_ = plan.makespan;
    target_ = std::min(target_.load(), plan.makespan - 1);
  }
}

void Scoreboard::lower_target(Ticks target) {
  const std::scoped_lock lock(mutex_);
  target_ = std::min(target_.load(), target);
}

void Scoreboard::raise_bound(Ticks bound) {
  const std::scoped_lock lock(mutex_);
  bound_ = std::max(bound_.load(), bound);
}

Plan Scoreboard::plan(const TaskGraph& graph) const {
  const std::scoped_lock lock(mutex_);
  return graph.is_reversed ? mirrored(graph, plan_) : plan_;
}

} // namespace tercet::identical
