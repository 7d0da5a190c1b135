#include "solve/lagrangian/resources.hpp"

#include "model/tolerance.hpp"

#include <algorithm>
#include <set>

namespace tercet::lagrangian {

double Resource::share(const Model& model, int task) const {
  if (capability != no_capability) {
    return model.capability(task) == capability ? 1 : 0;
  }
  if (need == nullptr) {
    return 1 / at_once;
  }
  const double amount = model.task(task).*need;
  if (at_once == 0) {
    return amount / with_tolerance(budget);
  }
  return fits((at_once + 1) * amount, budget) ? 0 : 1 / at_once;
}

std::vector<Resource> resources_of(const Instance& instance, int device) {
  const Model& model = instance.model;
  const std::size_t cores = model.device(device).cores.size();
  std::vector<Resource> resources{{{device}, static_cast<double>(cores)}};
  if (cores == 1) {
    return resources;
  }
  for (int pool = 0; pool < std::ssize(instance.pools); ++pool) {
    if (const std::size_t size = instance.pools[pool].cores.size();
        instance.pools[pool].device == device && size < cores) {
      resources.push_back({{device, pool}, static_cast<double>(size)});
    }
  }
  std::set<int> capabilities;
  for (int task = 0; task < model.task_count(); ++task) {
    for (int core = model.first_core(device);
         core < model.first_core(device + 1) && model.capability(task) != no_capability; ++core) {
      if (model.can_run(task, core) && capabilities.insert(model.capability(task)).second) {
        resources.push_back({.spot = {device}, .capability = model.capability(task)});
      }
    }
  }
  const auto add_budget = [&](double Task::*need, double budget) {
    constexpr std::size_t most_counted = 3;
    for (std::size_t at_once = 0; at_once <= std::min(cores - 1, most_counted); ++at_once) {
      if (instance.space_may_bind[device] && budget > 0 && budget != unlimited) {
        resources.push_back({{device}, static_cast<double>(at_once), no_capability, need, budget});
      }
    }
  };
  add_budget(&Task::memory, model.device(device).memory);
  add_budget(&Task::storage, model.device(device).storage);
  return resources;
}

} // namespace tercet::lagrangian
