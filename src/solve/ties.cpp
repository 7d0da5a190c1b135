#include "solve/ties.hpp"

#include "model/objective.hpp"
#include "schedule/figures.hpp"
#include "solve/exact.hpp"

#include <algorithm>
#include <cmath>

namespace tercet {

Schedule break_ties(const Model& model, const Weights& weights, const Ranges& ranges,
                    const Control& control, Schedule schedule) {
  const Objective main = make_objective(weights, ranges);
  const Objective each = make_objective({}, ranges);
  const Figures figures = figures_of(model, schedule);
  // A figure of 0 cannot be bettered.
  if ((weights.latency > 0 || each.per_second * figures.latency == 0) &&
      (weights.energy > 0 || each.per_joule * figures.energy == 0) &&
      (weights.reliability > 0 || each.per_log_reliability * figures.log_reliability == 0)) {
    return schedule;
  }
  // Limits hold each weighted figure where it is; its high rate steers the search to meet them.
  constexpr double emphasis = 100;
  Objective tied = each;
  Model held = model;
  if (weights.latency > 0) {
    tied.per_second *= emphasis;
    held = held.with_limits({.deadline = std::min(model.deadline(), figures.latency)});
  }
  if (weights.energy > 0) {
    tied.per_joule *= emphasis;
    held = held.with_limits({.max_energy = std::min(model.max_energy(), figures.energy)});
  }
  if (weights.reliability > 0) {
    tied.per_log_reliability *= emphasis;
    held = held.with_min_log_reliability(
        std::max(model.min_log_reliability(), figures.log_reliability));
  }
  Schedule improved = improve_briefly(held, tied, control.share(1).with_gap(1e-5), schedule);
  const double rounding = 1e-14 * (1 + std::abs(main.constant));
  return main(figures_of(model, improved)) <= main(figures) + rounding ? improved : schedule;
}

} // namespace tercet
