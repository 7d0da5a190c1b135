#include "solve/explain/limit.hpp"

#include "schedule/figures.hpp"
#include "solve/make_result.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace tercet::explain {
namespace {

/// Where a problem keeps a device's or a task's limit.
template <class AnyProblem> auto& field_of(AnyProblem& problem, Limit limit) {
  if (limit.kind == Kind::threshold) {
    return problem.tasks[limit.owner].min_reliability;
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
  double needed = is_memory ? use.peak_memory : use.peak_storage;
  // A copy of zero length adds to no peak, but its device must still hold it.
  for (int task = 0; task < model.task_count(); ++task) {
    const Placement cores = schedule[task].seats;
    for (int copy = 0; copy < cores.copy_count(); ++copy) {
      if (model.device_of(cores.seat(copy)) == limit.owner) {
        needed = std::max(needed, is_memory ? model.task(task).memory : model.task(task).storage);
      }
    }
  }
  return needed;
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
  add(Kind::max_energy, 1);
  add(Kind::energy, model.device_count());
  add(Kind::memory, model.device_count());
  add(Kind::storage, model.device_count());
  add(Kind::min_reliability, 1);
  add(Kind::threshold, model.task_count());
  return limits;
}

double value_of(const Model& model, Limit limit) {
  switch (limit.kind) {
  case Kind::deadline:
    return model.deadline();
  case Kind::max_energy:
    return model.max_energy();
  case Kind::min_reliability:
    return std::exp(model.min_log_reliability());
  default:
    return field_of(model.problem(), limit);
  }
}

double threshold_reached(double failure) {
  const double threshold = 1 - failure;
  return 1 - threshold < failure ? std::nextafter(threshold, 0) : threshold;
}

double value_needed(const Model& model, Limit limit, const Schedule& schedule) {
  // Within the tolerance on limits, so that 0.1 s + 0.2 s needs 0.3 s and not the next digit up.
  constexpr double without_noise = 1 - 1e-12;
  switch (limit.kind) {
  case Kind::deadline:
    return without_noise * figures_of(model, schedule).latency;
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
  Limits limits{.deadline = model.deadline(), .max_energy = model.max_energy()};
  double min_log_reliability = model.min_log_reliability();
  std::optional<Problem> problem;
  for (const auto& [limit, value] : changes) {
    if (limit.kind == Kind::deadline) {
      limits.deadline = value;
    } else if (limit.kind == Kind::max_energy) {
      limits.max_energy = value;
    } else if (limit.kind == Kind::min_reliability) {
      min_log_reliability = std::log(value);
    } else {
      field_of(problem ? *problem : problem.emplace(model.problem()), limit) = value;
    }
  }
  if (problem) {
    problem->critical_path_factor.reset();
  }
  return (problem ? Model(std::move(*problem), model.duplication()) : model)
      .with_limits(limits)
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
