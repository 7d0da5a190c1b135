#include "solve/explain/limit.hpp"

#include "model/critical_path.hpp"
#include "schedule/figures.hpp"
#include "solve/make_result.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

namespace tercet::explain {
namespace {

/// Where a problem keeps a device's or a task's limit that is a plain number.
template <class AnyProblem> auto& field_of(AnyProblem& problem, Limit limit) {
  if (limit.kind == Kind::threshold) {
    return problem.tasks[limit.owner].min_reliability;
  }
  if (limit.kind == Kind::release) {
    return problem.tasks[limit.owner].release;
  }
  auto& device = problem.devices[limit.owner];
  if (limit.kind == Kind::energy) {
    return device.energy;
  }
  return limit.kind == Kind::memory ? device.memory : device.storage;
}

double budget_needed(const Model& model, Limit limit, const Schedule& schedule) {
  const DeviceUse use = make_result(model, {}, {}, {schedule}, 0).devices[limit.owner];
  if (limit.kind == Kind::energy) {
    return use.energy;
  }
  const bool is_memory = limit.kind == Kind::memory;
  const double peak = is_memory ? use.peak_memory : use.peak_storage;
  std::vector<double> greediest(model.core_count());
  for_each_copy(schedule, [&](CopyId id) {
    if (const int seat = schedule.seat(id); model.device_of(seat) == limit.owner) {
      const Task& task = model.task(id.task);
      double& most = greediest[model.core_of(seat)];
      most = std::max(most, is_memory ? task.memory : task.storage);
    }
  });
  // With overruns, copies may meet that do not at the stated times. A copy of zero length adds to
  // no peak, but its device must still hold it.
  return model.overruns() > 0 ? std::accumulate(greediest.begin(), greediest.end(), 0.0)
                              : std::max(peak, std::ranges::max(greediest));
}

void set_limit(Problem& problem, Limit limit, double value) {
  if (limit.kind == Kind::task_deadline) {
    problem.tasks[limit.owner].deadline = value == unlimited ? std::nullopt : std::optional(value);
  } else if (limit.kind != Kind::only_on) {
    field_of(problem, limit) = value;
  } else if (value == limit.lifted()) {
    problem.tasks[limit.owner].only_on.clear();
  }
}

} // namespace

std::vector<Limit> limits_of(const Model& model) {
  std::vector<Limit> limits;
  const auto add = [&](Kind kind, int owners) {
    for (int owner = 0; owner < owners; ++owner) {
      if (const Limit limit{kind, owner}; value_of(model, limit) != limit.lifted()) {
        limits.push_back(limit);
      }
    }
  };
  add(Kind::deadline, 1);
  add(Kind::period, 1);
  add(Kind::overruns, 1);
  add(Kind::task_deadline, model.task_count());
  add(Kind::release, model.task_count());
  add(Kind::max_energy, 1);
  add(Kind::energy, model.device_count());
  add(Kind::memory, model.device_count());
  add(Kind::storage, model.device_count());
  add(Kind::min_reliability, 1);
  add(Kind::threshold, model.task_count());
  add(Kind::only_on, model.task_count());
  return limits;
}

double value_of(const Model& model, Limit limit) {
  switch (limit.kind) {
  case Kind::deadline:
    return model.deadline();
  case Kind::period:
    return model.period();
  case Kind::overruns:
    return model.overruns();
  case Kind::task_deadline:
    return model.task(limit.owner).deadline.value_or(unlimited);
  case Kind::only_on:
    return model.task(limit.owner).only_on.empty() ? limit.lifted() : 0;
  case Kind::max_energy:
    return model.max_energy();
  case Kind::min_reliability:
    return std::exp(model.min_log_reliability());
  default:
    return field_of(model.problem(), limit);
  }
}

double idle_power_under(const Model& model, Limit limit) {
  if (limit.kind == Kind::energy) {
    return model.device(limit.owner).idle_power;
  }
  return limit.kind == Kind::max_energy ? model.idle_power() : 0;
}

double least_idle_time(const Model& model) {
  return model.has_period() ? model.period() : shortest_critical_path(model);
}

double threshold_reached(double failure) {
  const double threshold = 1 - failure;
  return 1 - threshold < failure ? std::nextafter(threshold, 0) : threshold;
}

double value_needed(const Model& model, Limit limit, const Schedule& schedule) {
  switch (limit.kind) {
  case Kind::deadline:
  case Kind::period: // Runs then do not overlap.
    return without_noise * figures_of(model, schedule).latency;
  case Kind::overruns:
    return model.overruns();
  case Kind::task_deadline:
    return without_noise * latest_finishes(model, schedule)[limit.owner];
  case Kind::release: {
    const auto& [seats, start] = schedule[limit.owner];
    return std::min(start[0], start[seats.copy_count() - 1]) / without_noise;
  }
  case Kind::only_on:
    return limit.lifted();
  case Kind::max_energy:
    return without_noise * figures_of(model, schedule).energy;
  case Kind::min_reliability: {
    const double logarithm = figures_of(model, schedule).log_reliability;
    const double reliability = std::exp(logarithm);
    return std::log(reliability) > logarithm ? std::nextafter(reliability, 0) : reliability;
  }
  case Kind::threshold: {
    const auto [primary, replica] = schedule[limit.owner].seats;
    return threshold_reached(model.failure(limit.owner, primary) *
                             (replica == no_core ? 1 : model.failure(limit.owner, replica)));
  }
  default:
    return without_noise * budget_needed(model, limit, schedule);
  }
}

Model changed(const Model& model, const std::vector<Change>& changes) {
  Limits limits{.deadline = model.deadline(),
                .max_energy = model.max_energy(),
                .period = model.period(),
                .overruns = model.overruns(),
                .overrun = model.overrun(Task())};
  double min_log_reliability = model.min_log_reliability();
  std::optional<Problem> problem;
  for (const auto& [limit, value] : changes) {
    if (limit.kind == Kind::deadline) {
      limits.deadline = value;
    } else if (limit.kind == Kind::period) {
      limits.period = value;
    } else if (limit.kind == Kind::overruns) {
      limits.overruns = static_cast<int>(value);
    } else if (limit.kind == Kind::max_energy) {
      limits.max_energy = value;
    } else if (limit.kind == Kind::min_reliability) {
      min_log_reliability = std::log(value);
    } else {
      set_limit(problem ? *problem : problem.emplace(model.problem()), limit, value);
    }
  }
  if (problem) {
    problem->critical_path_factor.reset();
  }
  return (problem ? Model(std::move(*problem), model.duplication(), limits)
                  : model.with_limits(limits))
      .with_min_log_reliability(min_log_reliability);
}

std::vector<Change> lifting(const std::vector<Limit>& limits) {
  std::vector<Change> changes;
  changes.reserve(limits.size());
  for (const Limit limit : limits) {
    changes.push_back({limit, limit.lifted()});
  }
  return changes;
}

} // namespace tercet::explain
