#include "solve/warm_start.hpp"

#include "check/checker.hpp"
#include "model/objective.hpp"
#include "schedule/deliveries.hpp"
#include "schedule/figures.hpp"
#include "schedule/from_result.hpp"
#include "schedule/plan.hpp"
#include "solve/heft/heft.hpp"
#include "solve/heft/ranking.hpp"
#include "solve/make_result.hpp"

#include <algorithm>

namespace tercet {
namespace {

bool is_whole(const Model& model, const Schedule& schedule) {
  const auto is_left_out = [](const Assignment& task) { return task.seats.primary == no_core; };
  if (std::ranges::any_of(schedule.tasks, is_left_out)) {
    return false;
  }
  bool has_routes = true;
  for_each_delivery(model, schedule, [&](const Delivery& delivery) {
    has_routes = has_routes && model.routes().exists(delivery.from, delivery.to);
  });
  return has_routes;
}

std::optional<Schedule> listed_again(const Model& model, const Weights& weights,
                                     const Control& control, const Schedule& kept) {
  std::vector<Placement> preferred;
  preferred.reserve(kept.tasks.size());
  for (const Assignment& task : kept.tasks) {
    preferred.push_back(task.seats);
  }
  return list_schedule(model, weights, control, heft::tasks_by_start(model, kept), preferred);
}

} // namespace

std::optional<Schedule> warm_start(const Model& model, const Weights& weights, const Ranges& ranges,
                                   const Control& control, const Result& earlier) {
  const Objective objective = make_objective(weights, ranges);
  Schedule kept = schedule_from(model, earlier);
  std::optional<Schedule> best = listed_again(model, weights, control, kept);
  if (!is_whole(model, kept)) {
    return best;
  }
  const auto keep_if_feasible = [&] {
    if (find_violations(model, make_result(model, weights, ranges, {kept}, 0)).empty() &&
        assess(model, kept).keeps_limits()) {
      best = better_of(model, objective, std::move(best), kept);
    }
  };
  if (const Plan plan(model, kept); plan.order().size() == plan.steps().size()) {
    keep_if_feasible();
    plan.follow(kept);
    keep_if_feasible();
  }
  return best;
}

} // namespace tercet
