#include "solve/portfolio/incumbent.hpp"

#include "model/tolerance.hpp"
#include "schedule/figures.hpp"

#include <algorithm>
#include <utility>

namespace tercet {

double allowed_gap(const Objective& objective, const Figures& figures, double gap) {
  constexpr double relative_gap = 1e-4;
  return gap <= SolveOptions{}.gap ? std::min(gap, relative_gap * objective.size(figures)) : gap;
}

Incumbent::Incumbent(const Model& model, const Objective& objective, const Control& control)
    : model_(model), objective_(objective), constant_(std::exchange(objective_.constant, 0)),
      control_(control) {}

bool Incumbent::is_settled() const { return bound() >= enough_.load(std::memory_order_relaxed); }

std::optional<Schedule> Incumbent::schedule() const {
  const std::scoped_lock lock(mutex_);
  return schedule_;
}

bool Incumbent::offer(const Schedule& schedule) {
  const Assessment found = assess(model_, schedule);
  const double value = objective_(found.figures);
  const std::scoped_lock lock(mutex_);
  if (found.keeps_limits() && value < value_) {
    const double size = objective_.size(found.figures);
    // A little inside the gap, so that rounding cannot carry a proof outside it.
    const double gap = 0.9 * allowed_gap(objective_, found.figures, control_.gap());
    constexpr double rounding = 1e-12;
    value_ = value;
    cutoff_ = std::min<double>(cutoff_, value - gap - rounding * size);
    enough_ = std::min<double>(cutoff_, value - gap - limit_tolerance / 2 * size);
    schedule_ = schedule;
    report();
  }
  return found.keeps_limits();
}

void Incumbent::raise_bound(double bound) {
  const std::scoped_lock lock(mutex_);
  bound_ = std::max<double>(bound_, bound);
  report();
}

Outcome Incumbent::outcome() const {
  const std::scoped_lock lock(mutex_);
  return {schedule_, std::min(bound(), value()) + constant_};
}

} // namespace tercet
