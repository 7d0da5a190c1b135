#include "study/pareto/probe.hpp"

#include "model/size_limits.hpp"
#include "schedule/figures.hpp"
#include "solve/exact.hpp"

#include <algorithm>
#include <utility>

namespace tercet::front {
namespace {

Model within(const Model& model, const Costs& limits) {
  const auto tighter = [](double limit, double own) {
    return limit < std::min(own, size_limits::quantity) ? std::optional(limit) : std::nullopt;
  };
  return model
      .with_limits({.deadline = tighter(limits[latency_axis], model.deadline()),
                    .max_energy = tighter(limits[energy_axis], model.max_energy())})
      .with_min_log_reliability(std::max(model.min_log_reliability(), -limits[reliability_axis]));
}

Objective objective_of(const Costs& rates) {
  return {rates[latency_axis], rates[energy_axis], -rates[reliability_axis]};
}

Point point_of(const Model& model, Schedule schedule) {
  const Costs costs = costs_of(figures_of(model, schedule));
  return {costs, std::move(schedule)};
}

/// A clock of its own, since no share of an unlimited time is a limit.
Control slice_of(const Control& control, double seconds, double gap) {
  return Control({.time_limit = std::min(seconds, control.seconds_left()),
                  .gap = gap,
                  .threads = 1,
                  .should_stop = [control] { return control.should_stop(); }});
}

/// Takes what can be had for free: first on the chosen axes, then on the other one.
Point polish(const Model& model, const Axes& axes, const Probe& probe, const Control& control,
             Point point) {
  constexpr double gap = 1e-6;
  Costs limits = no_limits;
  Costs chosen{};
  Costs scales = probe.scales;
  for (int axis = 0; axis < 3; ++axis) { // A range far above a cost would hide it in the gap.
    scales[axis] = point.costs[axis] > 0 ? std::min(scales[axis], point.costs[axis]) : scales[axis];
  }
  Costs unchosen = rates_of({1, 1, 1}, scales);
  for (const int axis : axes) {
    std::swap(chosen[axis], unchosen[axis]);
  }
  for (const Costs& rates : {chosen, unchosen}) {
    for (const int axis : axes) {
      limits[axis] = std::min(limits[axis], point.costs[axis]);
    }
    if (rates != Costs{}) {
      point = point_of(model, improve_briefly(within(model, limits), objective_of(rates),
                                              slice_of(control, probe.seconds / 2, gap),
                                              std::move(point.schedule)));
    }
  }
  return point;
}

} // namespace

Finding run_probe(const Model& model, const Axes& axes, const Probe& probe,
                  const Control& control) {
  const Costs rates = rates_of(probe.weights, probe.scales);
  Outcome outcome = solve_exact(within(model, probe.limits), objective_of(rates),
                                slice_of(control, probe.seconds, probe.gap),
                                probe.start ? std::optional(probe.start->schedule) : std::nullopt);
  Finding finding{.proof = {probe.limits, rates, outcome.bound}};
  if (outcome.schedule) {
    Point point = point_of(model, std::move(*outcome.schedule));
    if (!probe.start ||
        weighted_sum(rates, point.costs) < weighted_sum(rates, probe.start->costs)) {
      finding.point = polish(model, axes, probe, control, std::move(point));
    }
  }
  return finding;
}

} // namespace tercet::front
