#include "solve/first_schedule.hpp"

#include "schedule/figures.hpp"
#include "schedule/left_shift.hpp"
#include "solve/explain/limit.hpp"
#include "solve/heft/heft.hpp"

#include <algorithm>
#include <map>

namespace tercet {
namespace {

using explain::Kind;
using explain::Limit;

/// The limits to lift: all that a schedule can pass, those of the whole workflow, and each kind.
std::vector<std::vector<Limit>> liftings_of(const Model& model) {
  std::vector<std::vector<Limit>> liftings(2);
  std::map<Kind, std::vector<Limit>> kinds;
  for (const Limit limit : explain::limits_of(model)) {
    const Kind kind = limit.kind;
    if (kind == Kind::memory || kind == Kind::storage) {
      if (model.is_short_of_space(limit.owner) && model.overruns() == 0) {
        kinds[kind].push_back(limit);
      }
    } else if (kind != Kind::overruns && kind != Kind::release && kind < Kind::threshold) {
      kinds[kind].push_back(limit);
      liftings[0].push_back(limit);
      liftings[1].insert(liftings[1].end(),
                         kind == Kind::task_deadline || kind == Kind::energy ? 0 : 1, limit);
    }
  }
  liftings.resize(liftings[1].empty() || liftings[1] == liftings[0] ? 1 : 2);
  for (auto& [kind, limits] : kinds) {
    if (std::ranges::count(liftings, limits) == 0) {
      liftings.push_back(std::move(limits));
    }
  }
  return liftings;
}

std::optional<Schedule> nearest_list_schedule(const Model& model, const Weights& weights,
                                              const Control& control) {
  std::optional<Schedule> nearest;
  double least_excess = unlimited;
  const auto attempt = [&](const std::vector<Limit>& lifted, const Weights& own) {
    if (least_excess == 0 || control.should_stop()) {
      return;
    }
    std::optional<Schedule> schedule =
        solve_heft(explain::changed(model, explain::lifting(lifted)), own, control).schedule;
    const auto is_placed_well = [&](CopyId id) {
      return holds_one_copy(model, id.task, model.device_of(schedule->seat(id))) &&
             schedule->start(id) != unlimited;
    };
    if (schedule && model.overruns() == 0) { // It may have to wait for another run, or for memory.
      schedule = left_shifted(model, std::move(*schedule));
    }
    bool is_whole = schedule.has_value();
    if (schedule) {
      for_each_copy(*schedule, [&](CopyId id) { is_whole = is_whole && is_placed_well(id); });
    }
    if (const double excess = is_whole ? assess(model, *schedule).excess : unlimited;
        excess < least_excess) {
      least_excess = excess;
      nearest = std::move(schedule);
    }
  };
  const std::vector<std::vector<Limit>> liftings = liftings_of(model);
  for (const std::vector<Limit>& lifted : liftings) {
    attempt(lifted, weights);
  }
  for (const Weights& alone : {Weights{1, 0, 0}, Weights{0, 1, 0}, Weights{0, 0, 1}}) {
    attempt(liftings.front(), alone);
    attempt({}, alone);
  }
  return nearest;
}

} // namespace

FirstSchedule first_schedule(const Model& model, const Weights& weights, const Control& control,
                             bool does_search_follow) {
  FirstSchedule first{solve_heft(model, weights, control).schedule};
  const double runs = 1.0 * model.task_count() * model.seat_count();
  if (!first.schedule && (!does_search_follow || runs > control.parameters().most_unaided_runs)) {
    first.near_miss = nearest_list_schedule(model, weights, control);
    if (first.near_miss && assess(model, *first.near_miss).keeps_limits()) {
      first.schedule.swap(first.near_miss);
    }
  }
  return first;
}

} // namespace tercet
