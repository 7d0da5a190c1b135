#include "solve/make_result.hpp"

#include "check/checker.hpp"
#include "model/digest.hpp"
#include "schedule/deliveries.hpp"
#include "schedule/figures.hpp"
#include "schedule/ledger.hpp"
#include "solve/gap.hpp"

#include <tercet/error.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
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

/// With a period, all runs fold into one cycle, and a copy may wrap round its end.
void add_stay(const Model& model, int task, double start, double finish,
              std::vector<SpaceChange>& changes) {
  // Times that were written by hand may pass the next start by a rounding.
  finish = std::max(finish * (1 - 1e-13), std::midpoint(start, finish));
  finish = std::max(finish, std::nextafter(start, unlimited));
  if (model.has_period()) {
    const double period = model.period();
    const double length = std::max(finish - start - limit_tolerance * period, (finish - start) / 2);
    start = std::fmod(start, period);
    finish = start + length;
    changes.insert(changes.end(), {{start - period, 1, task}, {finish - period, -1, task}});
  }
  changes.insert(changes.end(), {{start, 1, task}, {finish, -1, task}});
}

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
  for_each_copy(schedule, [&](CopyId id) {
    const int seat = schedule.seat(id);
    const int device = model.device_of(seat);
    const double start = schedule.start(id);
    const double finish = schedule.finish(model, id);
    result.schedule.push_back({model.task(id.task).id, static_cast<Copy>(id.copy),
                               model.device(device).id, model.core_name(seat), start, finish,
                               model.level_name(seat)});
    result.latency = std::max(result.latency.value_or(0), finish);
    if (finish > start) {
      add_stay(model, id.task, start, finish, changes[device]);
    }
  });
  std::ranges::stable_sort(result.schedule, {}, &ScheduledCopy::start);
  for (int device = 0; device < model.device_count(); ++device) {
    add_peaks(model, changes[device], result.devices[device]);
  }
}

Transfer transfer_of(const Model& model, const Schedule& schedule, const Delivery& delivery) {
  Transfer transfer{.from_task = model.task(delivery.sender.task).id,
                    .from_copy = static_cast<Copy>(delivery.sender.copy),
                    .to_task = model.task(delivery.receiver.task).id,
                    .to_copy = static_cast<Copy>(delivery.receiver.copy),
                    .route = {model.device(delivery.from).id},
                    .data = delivery.data,
                    .energy =
                        delivery.data * model.routes().joules_per_byte(delivery.from, delivery.to)};
  transfer.finish =
      for_each_timed_hop(model, schedule, delivery, [&](const Hop& hop, double start, double end) {
        transfer.hops.push_back({transfer.route.back(), model.device(hop.to).id, start, end});
        transfer.route.push_back(model.device(hop.to).id);
      });
  transfer.start = transfer.hops.front().start;
  return transfer;
}

void add_schedule(const Model& model, const Schedule& schedule, double latency, Result& result) {
  const std::vector<double> working = working_energy(model, schedule);
  for (int number = 0; number < model.device_count(); ++number) {
    const Device& device = model.device(number);
    const double idle = idle_energy(model, number, latency);
    result.devices.push_back({.id = device.id,
                              .energy = working[number] + idle,
                              .energy_budget = device.energy,
                              .memory_budget = device.memory,
                              .storage_budget = device.storage,
                              .idle_energy = idle});
  }
  add_copies(model, schedule, result);
  for_each_delivery(model, schedule, [&](const Delivery& delivery) {
    if (delivery.is_transfer()) {
      result.transfers.push_back(transfer_of(model, schedule, delivery));
    }
  });
  std::ranges::stable_sort(result.transfers, {}, &Transfer::start);
  for (const auto& [before, after] : schedule.waits) {
    result.waits.push_back({model.task(after.task).id, static_cast<Copy>(after.copy),
                            model.task(before.task).id, static_cast<Copy>(before.copy)});
  }
}

bool is_within_gap(const Model& model, const Objective& objective, const Figures& figures,
                   double bound, double gap) {
  const Leeway leeway = leeway_of(model, objective, figures, gap);
  return objective(figures) - bound <= leeway.gap + leeway.rounding;
}

} // namespace

bool is_proved_optimal(const Model& model, const Objective& objective, const Outcome& outcome,
                       double gap) {
  return outcome.schedule &&
         is_within_gap(model, objective, figures_of(model, *outcome.schedule), outcome.bound, gap);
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
  result.status = is_within_gap(model, objective, figures, outcome.bound, gap) ? Status::optimal
                                                                               : Status::feasible;
  result.objective = value;
  if (result.bound) {
    result.bound = std::min(*result.bound, value);
    result.gap = value - *result.bound;
  }
  if (model.overruns() > 0) {
    result.worst_latency = figures.latency;
  }
  result.energy = figures.energy;
  result.log_reliability = figures.log_reliability;
  result.reliability = std::exp(figures.log_reliability);
  add_schedule(model, *outcome.schedule, figures.latency, result);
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
