#include "solve/exact/exact.hpp"

#include "model/critical_path.hpp"
#include "schedule/figures.hpp"
#include "schedule/left_shift.hpp"
#include "solve/exact/identical/identical.hpp"
#include "solve/exact/prove.hpp"

#include <algorithm>
#include <utility>

namespace tercet {
namespace {

/// For a problem whose modes cannot be listed: no energy, no failures and no contention.
double plain_bound(const Model& model, const Objective& objective, const Control& control) {
  if (objective.per_joule < 0 || objective.per_log_reliability > 0 || control.should_stop()) {
    return -unlimited;
  }
  return objective({.latency = shortest_critical_path(model)});
}

} // namespace

Outcome exact::branch_and_bound(const Model& model, const Objective& objective,
                                const Control& control, std::optional<Schedule> start,
                                const Settings& settings) {
  Incumbent incumbent(control);
  if (start) {
    const double value = objective(figures_of(model, *start));
    incumbent.offer(value, std::move(*start));
  }
  auto table = find_modes(model, objective, control);
  if (!table) {
    return {incumbent.schedule(), plain_bound(model, objective, control)};
  }
  if (std::ranges::adjacent_find(table->first_mode) != table->first_mode.end()) {
    return {std::nullopt, unlimited}; // Some task has no mode.
  }
  const Instance instance(model, objective, std::move(*table));
  incumbent.raise_bound(instance.floor);
  if (!control.should_stop()) {
    prove({instance, incumbent, control, settings});
  }
  Outcome outcome{incumbent.schedule(), incumbent.bound()};
  if (outcome.schedule) {
    outcome.schedule = left_shifted(model, std::move(*outcome.schedule));
  }
  return outcome;
}

Outcome solve_exact(const Model& model, const Objective& objective, const Control& control,
                    std::optional<Schedule> start) {
  if (has_identical_processors(model, objective)) {
    return solve_identical(model, objective, control, std::move(start));
  }
  return exact::branch_and_bound(model, objective, control, std::move(start), {});
}

Schedule improve_briefly(const Model& model, const Objective& objective, const Control& control,
                         Schedule start) {
  const exact::Settings brief{.node_limit = 1 + 4000 / std::max(model.task_count(), 10)};
  return *exact::branch_and_bound(model, objective, control.with_threads(1), std::move(start),
                                  brief)
              .schedule;
}

} // namespace tercet
