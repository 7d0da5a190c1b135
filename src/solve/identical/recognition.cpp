#include "solve/identical/identical.hpp"

#include "model/candidates.hpp"
#include "model/features.hpp"

#include <algorithm>

namespace tercet {
namespace {

/// The worst that a schedule without replicas can do, and whether all spend the same.
struct WorstFigures {
  double energy = 0;
  double log_reliability = 0;
  bool energy_varies = false;
};

/// False if the task's time differs between cores, or if it would need a replica on one.
bool add_uniform_task(const Model& model, int task, WorstFigures& worst) {
  double energy = 0;
  int weakest = 0;
  for (int core = 0; core < model.core_count(); ++core) {
    if (!model.can_run(task, core) || model.time(task, core) != model.time(task, 0)) {
      return false;
    }
    energy = std::max(energy, model.energy(task, core));
    weakest = model.failure_rate(core) > model.failure_rate(weakest) ? core : weakest;
    worst.energy_varies |= model.energy(task, core) != model.energy(task, 0);
  }
  worst.energy += energy;
  worst.log_reliability += model.log_reliability(task, weakest);
  return !is_weak(model, task, weakest);
}

/// False unless an arc's delay depends only on whether its ends share a core.
bool add_uniform_transfers(const Model& model, WorstFigures& worst) {
  if (model.arcs().empty() || model.device_count() == 1) {
    return true;
  }
  const Routes& routes = model.routes();
  const double rate =
      model.device_count() == model.core_count() ? routes.seconds_per_byte(0, 1) : 0;
  bool one_rate = true;
  double joules_per_byte = 0;
  for (int from = 0; from < model.device_count(); ++from) {
    for (int to = 0; to < model.device_count(); ++to) {
      one_rate = one_rate && (from == to || routes.seconds_per_byte(from, to) == rate);
      joules_per_byte = std::max(joules_per_byte, routes.joules_per_byte(from, to));
    }
  }
  double data = 0;
  for (const Arc& arc : model.arcs()) {
    data += arc.data;
  }
  worst.energy += data * joules_per_byte;
  worst.energy_varies |= data * joules_per_byte > 0;
  return routes.all_exist() && (one_rate || data == 0);
}

/// Whether each device holds the largest tasks, as many as it has cores.
bool always_has_room(const Model& model, double Task::*need, double Device::*budget) {
  std::vector<double> largest;
  for (const Task& task : model.problem().tasks) {
    largest.push_back(task.*need);
  }
  const int count = std::min(model.task_count(), model.core_count());
  std::ranges::partial_sort(largest, largest.begin() + count, std::greater<>());
  return std::ranges::all_of(model.problem().devices, [&](const Device& device) {
    double sum = 0;
    for (std::size_t rank = 0; rank < std::min(largest.size(), device.cores.size()); ++rank) {
      sum += largest[rank];
    }
    return fits(sum, device.*budget);
  });
}

bool capabilities_can_clash(const Model& model) {
  std::vector<int> users(model.capability_count());
  for (int task = 0; task < model.task_count(); ++task) {
    const int capability = model.capability(task);
    if (capability != no_capability && model.time(task, 0) > 0 && ++users[capability] > 1) {
      return model.core_count() > model.device_count();
    }
  }
  return false;
}

bool has_one_failure_rate(const Model& model) {
  for (int core = 1; core < model.core_count(); ++core) {
    if (model.failure_rate(core) != model.failure_rate(0)) {
      return false;
    }
  }
  return true;
}

bool only_latency_counts(const Model& model, const Objective& objective,
                         const WorstFigures& worst) {
  const bool replica_may_pay = model.duplication() == Duplication::optional &&
                               ((objective.per_joule < 0 && worst.energy > 0) ||
                                (objective.per_log_reliability < 0 && worst.log_reliability < 0));
  return !replica_may_pay && (objective.per_joule == 0 || !worst.energy_varies) &&
         (objective.per_log_reliability == 0 || has_one_failure_rate(model));
}

bool meets_every_budget(const Model& model, const WorstFigures& worst) {
  return fits(worst.energy, model.max_energy()) &&
         fits(-worst.log_reliability, -model.min_log_reliability()) &&
         std::ranges::all_of(
             model.problem().devices,
             [&](const Device& device) { return fits(worst.energy, device.energy); }) &&
         always_has_room(model, &Task::memory, &Device::memory) &&
         always_has_room(model, &Task::storage, &Device::storage);
}

} // namespace

bool has_identical_processors(const Model& model, const Objective& objective) {
  if (!features_beyond(model, {}).empty()) {
    return false;
  }
  WorstFigures worst;
  for (int task = 0; task < model.task_count(); ++task) {
    if (!add_uniform_task(model, task, worst)) {
      return false;
    }
  }
  return add_uniform_transfers(model, worst) && only_latency_counts(model, objective, worst) &&
         meets_every_budget(model, worst) && !capabilities_can_clash(model);
}

} // namespace tercet
