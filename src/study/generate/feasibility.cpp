#include "study/generate/feasibility.hpp"

#include "solve/heft/heft.hpp"
#include "solve/make_result.hpp"

#include <tercet/error.hpp>

#include <algorithm>
#include <cmath>

namespace tercet::synthetic {
namespace {

/// A reliability that two copies on the device's best core and level surely reach. Rate times time
/// is above the failure probability, and unlike `exp` is the same in every maths library.
double attainable_reliability(const Task& task, const Device& device) {
  const double rate = std::ranges::min(device.cores, {}, &Core::failure_rate).failure_rate;
  double exposure = device.levels.empty() ? 1 : unlimited;
  for (const Level& level : device.levels) {
    exposure = std::min(exposure, level.failure_rate / level.speed);
  }
  const double failure =
      std::min(1.0, exposure * rate * std::get<double>(task.time) / device.speed);
  constexpr double steps = 1e12;
  return std::max(0.0, steps - std::ceil(failure * failure * steps)) / steps;
}

Outcome run_heft(const Model& model, const Weights& weights) {
  return solve_heft(model, weights, Control({.time_limit = unlimited}));
}

bool heft_finds_schedule(const Model& model) {
  constexpr Weights thrifty{.latency = 0, .energy = 1, .reliability = 0};
  return run_heft(model, {}).schedule || run_heft(model, thrifty).schedule;
}

Model without_limits(Problem problem) {
  problem.critical_path_factor.reset();
  for (Device& device : problem.devices) {
    device.energy = unlimited;
  }
  return Model(std::move(problem));
}

} // namespace

void fit_to_platform(Task& task, const std::vector<Device>& devices) {
  const Device* host = nullptr;
  double host_reliability = 0;
  for (const Device& device : devices) {
    if (!task.needs.empty() && std::ranges::count(device.capabilities, task.needs) == 0) {
      continue;
    }
    const double reliability = attainable_reliability(task, device);
    if (task.memory <= device.memory && task.storage <= device.storage &&
        task.min_reliability <= reliability) {
      return;
    }
    if (host == nullptr || reliability > host_reliability) {
      host = &device;
      host_reliability = reliability;
    }
  }
  if (host != nullptr) {
    task.memory = std::min(task.memory, host->memory);
    task.storage = std::min(task.storage, host->storage);
    task.min_reliability = std::min(task.min_reliability, host_reliability);
  }
}

void ease_limits(Problem& problem) {
  const Model model(problem);
  if (heft_finds_schedule(model)) {
    return;
  }
  const Model unbounded = without_limits(problem);
  const Result witness = make_result(unbounded, {}, {}, run_heft(unbounded, {}), 0);
  if (!witness.latency) {
    throw InputError("found no schedule for the generated workflow, since some of the platform's "
                     "devices cannot reach each other; add links, or lower the capability share");
  }
  if (*witness.latency > model.deadline()) {
    problem.critical_path_factor.reset();
    problem.limits.deadline = std::ceil(*witness.latency);
  }
  for (std::size_t device = 0; device < problem.devices.size(); ++device) {
    double& budget = problem.devices[device].energy;
    budget = std::max(budget, std::ceil(witness.devices[device].energy));
  }
}

} // namespace tercet::synthetic
