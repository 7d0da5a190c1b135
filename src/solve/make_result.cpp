#include "solve/make_result.hpp"

#include "check/checker.hpp"
#include "model/digest.hpp"

#include <tercet/error.hpp>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace tercet {
namespace {

/// A copy taking or freeing its memory and storage. Those that free sort first.
struct SpaceChange {
  double time;
  int sign;
  int task;

  bool operator<(const SpaceChange& other) const {
    return std::tie(time, sign) < std::tie(other.time, other.sign);
  }
};

void add_peaks(const Model& model, std::vector<SpaceChange>& changes, DeviceUse& use) {
  std::sort(changes.begin(), changes.end());
  long double memory = 0;
  long double storage = 0;
  for (const SpaceChange& change : changes) {
    memory += change.sign * model.task(change.task).memory;
    storage += change.sign * model.task(change.task).storage;
    use.peak_memory = std::max(use.peak_memory, static_cast<double>(memory));
    use.peak_storage = std::max(use.peak_storage, static_cast<double>(storage));
  }
}

void add_copies(const Model& model, const Schedule& schedule, Result& result) {
  std::vector<std::vector<SpaceChange>> changes(model.device_count());
  for (int task = 0; task < model.task_count(); ++task) {
    for (int copy = 0; copy < schedule[task].cores.copy_count(); ++copy) {
      const int core = schedule[task].cores.core(copy);
      const int device = model.device_of(core);
      const double start = schedule[task].start[copy];
      const double finish = start + model.time(task, core);
      result.schedule.push_back({model.task(task).id, static_cast<Copy>(copy),
                                 model.device(device).id, model.core_name(core), start, finish});
      result.devices[device].energy += model.energy(task, core);
      if (finish > start) {
        changes[device].push_back({start, 1, task});
        changes[device].push_back({finish, -1, task});
      }
    }
  }
  std::ranges::stable_sort(result.schedule, {}, &ScheduledCopy::start);
  for (int device = 0; device < model.device_count(); ++device) {
    add_peaks(model, changes[device], result.devices[device]);
  }
}

void add_transfer(const Model& model, const Schedule& schedule, const Arc& arc, int from_copy,
                  int to_copy, Result& result) {
  const Routes& routes = model.routes();
  const int core = schedule[arc.parent].cores.core(from_copy);
  const int from = model.device_of(core);
  const int to = model.device_of(schedule[arc.child].cores.core(to_copy));
  if (from == to) {
    return;
  }
  const double start = schedule[arc.parent].start[from_copy] + model.time(arc.parent, core);
  Transfer transfer{.from_task = model.task(arc.parent).id,
                    .from_copy = static_cast<Copy>(from_copy),
                    .to_task = model.task(arc.child).id,
                    .to_copy = static_cast<Copy>(to_copy),
                    .data = arc.data,
                    .start = start,
                    .finish = start + arc.data * routes.seconds_per_byte(from, to),
                    .energy = arc.data * routes.joules_per_byte(from, to)};
  for (const int device : routes.devices_on(from, to)) {
    transfer.route.push_back(model.device(device).id);
  }
  routes.for_each_hop(from, to, [&](const Hop& hop) {
    result.devices[hop.from].energy += arc.data * hop.send_energy;
    result.devices[hop.to].energy += arc.data * hop.receive_energy;
  });
  result.transfers.push_back(std::move(transfer));
}

void add_schedule(const Model& model, const Schedule& schedule, Result& result) {
  for (const Device& device : model.problem().devices) {
    result.devices.push_back({.id = device.id,
                              .energy_budget = device.energy,
                              .memory_budget = device.memory,
                              .storage_budget = device.storage});
  }
  add_copies(model, schedule, result);
  for (const Arc& arc : model.arcs()) {
    for (int from = 0; from < schedule[arc.parent].cores.copy_count(); ++from) {
      for (int to = 0; to < schedule[arc.child].cores.copy_count(); ++to) {
        add_transfer(model, schedule, arc, from, to, result);
      }
    }
  }
  std::ranges::stable_sort(result.transfers, {}, &Transfer::start);
}

} // namespace

bool is_proved_optimal(const Model& model, const Objective& objective, const Outcome& outcome,
                       double gap) {
  const double rounding = 1e-11 * (1 + std::abs(objective.constant));
  return outcome.schedule &&
         objective(figures_of(model, *outcome.schedule)) - outcome.bound <= gap + rounding;
}

Result make_result(const Model& model, const Weights& weights, const Ranges& ranges,
                   const Outcome& outcome, double gap) {
  Result result{.status = outcome.is_infeasible() ? Status::infeasible : Status::unknown,
                .weights = normalized(weights),
                .ranges = ranges,
                .duplication = model.duplication(),
                .problem_digest = digest_of(model.problem())};
  if (std::isfinite(outcome.bound)) {
    result.bound = outcome.bound;
  }
  if (!outcome.schedule) {
    return result;
  }
  const Objective objective = make_objective(weights, ranges);
  const Figures figures = figures_of(model, *outcome.schedule);
  const double value = objective(figures);
  result.status =
      is_proved_optimal(model, objective, outcome, gap) ? Status::optimal : Status::feasible;
  result.objective = value;
  if (result.bound) {
    result.bound = std::min(*result.bound, value);
    result.gap = value - *result.bound;
  }
  result.latency = figures.latency;
  result.energy = figures.energy;
  result.log_reliability = figures.log_reliability;
  result.reliability = std::exp(figures.log_reliability);
  add_schedule(model, *outcome.schedule, result);
  return result;
}

void require_feasible(const Model& model, const Result& result) {
  if (result.schedule.empty()) {
    return;
  }
  if (const auto violations = find_violations(model, result); !violations.empty()) {
    throw InternalError("the solver's schedule failed the checker: " + violations.front().message);
  }
}

} // namespace tercet
