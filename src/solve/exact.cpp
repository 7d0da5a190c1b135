#include "solve/exact.hpp"

#include "model/critical_path.hpp"
#include "schedule/left_shift.hpp"
#include "solve/line_up.hpp"

#include <algorithm>
#include <utility>

namespace tercet {
namespace {

/// Holds for any size: no energy, no failures and no contention.
double plain_bound(const Model& model, const Objective& objective) {
  if (objective.per_joule < 0 || objective.per_log_reliability > 0) {
    return -unlimited;
  }
  return objective({.latency = shortest_critical_path(model)});
}

} // namespace

Outcome solve_exact(const Model& model, const Objective& objective, const Control& control,
                    std::optional<Schedule> start) {
  Incumbent incumbent(model, objective, control);
  if (start) {
    incumbent.offer(*start);
  }
  if (!control.should_stop()) {
    run_portfolio(line_up(incumbent), incumbent);
  }
  if (incumbent.bound() == -unlimited) {
    incumbent.raise_bound(plain_bound(model, incumbent.objective()));
  }
  Outcome outcome = incumbent.outcome();
  if (outcome.schedule && !model.has_period() && model.overruns() == 0) {
    outcome.schedule = left_shifted(model, std::move(*outcome.schedule));
  }
  return outcome;
}

Schedule improve_briefly(const Model& model, const Objective& objective, const Control& control,
                         Schedule start) {
  Parameters brief = control.parameters();
  brief.most_work = brief.brief_work;
  return solve_exact(model, objective, control.with_threads(1).with_parameters(brief), start)
      .schedule.value_or(std::move(start));
}

} // namespace tercet
