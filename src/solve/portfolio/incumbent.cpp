#include "solve/portfolio/incumbent.hpp"

#include "schedule/figures.hpp"
#include "solve/gap.hpp"

#include <algorithm>
#include <utility>

namespace tercet {

Incumbent::Incumbent(const Model& model, const Objective& objective, const Control& control)
    : model_(model), objective_(objective), constant_(std::exchange(objective_.constant, 0)),
      control_(control) {}

bool Incumbent::is_settled() const { return bound() >= enough_.load(std::memory_order_relaxed); }

std::optional<Schedule> Incumbent::schedule() const {
  const std::scoped_lock lock(mutex_);
  return excess_ == 0 ? schedule_ : std::nullopt;
}

std::optional<Schedule> Incumbent::nearest() const {
  const std::scoped_lock lock(mutex_);
  return schedule_;
}

bool Incumbent::offer(const Schedule& schedule) {
  const Assessment found = assess(model_, schedule);
  const double value = objective_(found.figures);
  const std::scoped_lock lock(mutex_);
  if (found.keeps_limits() && value < value_) {
    Objective whole = objective_;
    whole.constant = constant_;
    const auto [gap, rounding] = leeway_of(model_, whole, found.figures, control_.gap());
    // A little inside both, so that no further rounding can carry a proof outside them.
    value_ = value;
    cutoff_ = std::min<double>(cutoff_, value - 0.9 * gap - 1e-3 * rounding);
    enough_ = std::min<double>(cutoff_, value - 0.9 * gap - rounding / 2);
    schedule_ = schedule;
    report();
  } else if (found.excess < excess_) {
    schedule_ = schedule;
  }
  refusals_ += found.keeps_limits() ? 0 : 1;
  excess_ = std::min(excess_, found.excess);
  return found.keeps_limits();
}

void Incumbent::raise_bound(double bound) {
  const std::scoped_lock lock(mutex_);
  bound_ = std::max<double>(bound_, bound);
  report();
}

Outcome Incumbent::outcome() const {
  const std::scoped_lock lock(mutex_);
  return {excess_ == 0 ? schedule_ : std::nullopt, std::min(bound(), value()) + constant_};
}

} // namespace tercet
