#include "compile/pools.hpp"

#include "model/candidates.hpp"

#include <algorithm>

namespace tercet {
namespace {

bool allow_same_placements(const Model& model, int task, int a, int b) {
  if (is_weak(model, task, a) != is_weak(model, task, b)) {
    return false;
  }
  for (int other = 0; other < model.core_count(); ++other) {
    if (model.can_run(task, other) && pair_reaches_threshold(model, task, a, other) !=
                                          pair_reaches_threshold(model, task, b, other)) {
      return false;
    }
  }
  return true;
}

/// Whether the cores differ in nothing but risks that change no placement.
bool differ_in_risk_alone(const Model& model, int a, int b) {
  constexpr int most_cores_to_compare = 128; // Comparing placements is cubic in the cores.
  if (model.core_count() > most_cores_to_compare || model.seat_count() > model.core_count()) {
    return false;
  }
  for (int task = 0; task < model.task_count(); ++task) {
    Model::Run run = model.run(task, a);
    run.hazard = model.run(task, b).hazard;
    run.failure = model.failure(task, b);
    if (run != model.run(task, b) ||
        (model.can_run(task, a) && !allow_same_placements(model, task, a, b))) {
      return false;
    }
  }
  return true;
}

} // namespace

bool run_alike(const Model& model, int a, int b) {
  const int levels = model.level_count(model.device_of(a));
  if (levels != model.level_count(model.device_of(b))) {
    return false;
  }
  for (int task = 0; task < model.task_count(); ++task) {
    for (int level = 0; level < levels; ++level) {
      if (model.run(task, model.seat_at(a, level)) != model.run(task, model.seat_at(b, level))) {
        return false;
      }
    }
  }
  return true;
}

std::vector<Pool> find_pools(const Model& model, const Objective& objective) {
  const bool reliability_matters =
      objective.per_log_reliability != 0 || model.min_log_reliability() != -unlimited;
  std::vector<Pool> pools;
  for (int device = 0; device < model.device_count(); ++device) {
    const auto first = std::ssize(pools);
    for (int core = model.first_core(device); core < model.first_core(device + 1); ++core) {
      const auto pool = std::find_if(pools.begin() + first, pools.end(), [&](const Pool& other) {
        return run_alike(model, other.cores.front(), core) ||
               (!reliability_matters && differ_in_risk_alone(model, other.cores.front(), core));
      });
      if (pool == pools.end()) {
        pools.push_back({device, {core}});
      } else {
        pool->cores.push_back(core);
      }
    }
  }
  return pools;
}

} // namespace tercet
