#include "support/random_keys.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

namespace tercet::testing {
namespace {

using AmountTable = std::map<std::string, double>;

bool has(const std::vector<Feature>& features, Feature feature) {
  return std::ranges::find(features, feature) != features.end();
}

/// Links all devices, either directly or through the first.
void connect_all(Problem& problem, Random& random) {
  const bool has_hub = random.chance(0.6);
  problem.links.clear();
  for (const Device& from : problem.devices) {
    for (const Device& to : problem.devices) {
      if (from.id != to.id && (!has_hub || from.id == "d0" || to.id == "d0")) {
        problem.links.push_back({from.id, to.id, 1.0 * random.between(1, 4),
                                 0.1 * random.between(0, 2), 0.1 * random.between(0, 2)});
      }
    }
  }
}

/// Left alone, most optima keep to one device. This adds arcs, and ties many a task to another
/// device than its parent's.
void force_traffic(Problem& problem, Random& random) {
  if (random.chance(0.8)) {
    connect_all(problem, random);
  }
  std::ranges::sort(problem.tasks, {}, &Task::id); // Parents first.
  const double share_tied = random.pick(std::array{0.5, 0.8, 1.0});
  std::map<std::string, int> homes;
  for (Task& task : problem.tasks) {
    if (task.id != "t0" && task.after.empty() && random.chance(0.8)) {
      task.after.push_back({"t0", std::nullopt});
    }
    const int steps = problem.devices.size() > 2 ? random.between(1, 2) : 1;
    const int home = task.after.empty() ? 0 : homes[task.after.back().task] + steps;
    homes[task.id] = home;
    const Device& device = problem.devices[home % problem.devices.size()];
    if (random.chance(share_tied)) {
      task.time = AmountTable{{device.id, 0.5 * random.between(1, 4)}};
      task.needs = std::ranges::count(device.capabilities, task.needs) > 0 ? task.needs : "";
      task.output += random.between(0, 2);
    }
  }
  random.shuffle(problem.tasks);
  if (problem.limits.deadline) {
    *problem.limits.deadline += 4;
  }
}

void add_to_link(Link& link, Feature feature, bool has_one_medium, Random& random) {
  if (feature == Feature::latency && random.chance(0.7)) {
    link.latency = 0.25 * random.between(1, 4);
  } else if (feature == Feature::medium && random.chance(0.85)) {
    link.medium = has_one_medium || random.chance(0.5) ? "air" : "wire";
  } else if (feature == Feature::overruns && random.chance(0.6)) {
    link.overrun = 0.25 * random.between(1, 4);
  }
}

void add_levels(Device& device, Random& random) {
  device.levels = {{"full"},
                   {"eco", random.pick(std::array{0.5, 0.8, 1.0}),
                    random.pick(std::array{0.0, 0.25, 0.4, 1.0}),
                    random.pick(std::array{0.0, 0.5, 1.0, 2.0})}};
  if (device.cores.size() == 1 && random.chance(0.3)) {
    device.levels.push_back({"turbo", 2, 3, 1.5});
  }
  random.shuffle(device.levels);
}

void add_to_device(Device& device, Feature feature, Random& random) {
  if (feature == Feature::idle_power && random.chance(0.7)) {
    device.idle_power = 0.25 * random.between(1, 4);
    device.energy += 4 * device.idle_power;
  } else if (feature == Feature::levels && device.levels.empty() && random.chance(0.6)) {
    add_levels(device, random);
  } else if (feature == Feature::fixed_level && random.chance(0.85)) {
    add_levels(device, random);
    device.fixed_level = true;
  }
}

void add_to_task(Task& task, Feature feature, Random& random) {
  if (feature == Feature::release && random.chance(0.4)) {
    task.release = 0.5 * random.between(1, 6);
    task.deadline = task.deadline ? std::optional(*task.deadline + task.release) : std::nullopt;
  } else if (feature == Feature::task_deadline && random.chance(0.5)) {
    task.deadline = task.release + 0.5 * random.between(2, 8) + (task.after.empty() ? 0 : 4);
  } else if (feature == Feature::overruns && random.chance(0.7)) {
    task.overrun = 0.25 * random.between(1, 4);
  }
}

void add_to_problem(Problem& problem, Feature feature, Random& random) {
  if (feature == Feature::send_once) {
    problem.send_once = true;
  } else if (feature == Feature::period) {
    problem.limits.period = 0.5 * random.between(4, 6 + 2 * static_cast<int>(problem.tasks.size()));
  } else if (feature == Feature::overruns) {
    problem.limits.overruns = random.pick(std::array{1, 1, 2, 2, 3, all_overruns});
    problem.limits.overrun = random.chance(0.2) ? std::optional(0.5) : std::nullopt;
  }
  if (problem.limits.deadline &&
      (feature == Feature::overruns || feature == Feature::release || feature == Feature::medium)) {
    *problem.limits.deadline += 2;
  }
}

/// A few powers of ten, so that quantities of one size still compete.
class Magnitudes {
public:
  explicit Magnitudes(Random& random)
      : random_(random), exponents_{random.between(-9, -3), random.between(-3, 3),
                                    random.between(3, 9)} {
    if (random.chance(0.3)) { // A short time then cannot move the clock after a long one.
      exponents_ = {-9, 9, 9};
    }
  }

  double draw() { return std::pow(10.0, random_.pick(exponents_)); }

private:
  Random& random_;
  std::array<int, 3> exponents_;
};

} // namespace

void multiply(PerCore& amounts, double factor) {
  if (auto* single = std::get_if<double>(&amounts)) {
    *single *= factor;
    return;
  }
  for (auto& [name, amount] : std::get<AmountTable>(amounts)) {
    amount *= factor;
  }
}

bool needs_network(const std::vector<Feature>& features) {
  return has(features, Feature::latency) || has(features, Feature::medium) ||
         has(features, Feature::send_once);
}

void add_features(Problem& problem, std::vector<Feature> features, Random& random) {
  if (has(features, Feature::period) && has(features, Feature::overruns)) {
    std::erase(features, random.chance(0.5) ? Feature::period : Feature::overruns);
  }
  // Runs meet where a transfer leaves a gap.
  if (needs_network(features) || (has(features, Feature::period) && random.chance(0.5))) {
    force_traffic(problem, random);
  }
  if ((has(features, Feature::period) || has(features, Feature::overruns)) && random.chance(0.4)) {
    crowd_memory(problem, random);
  }
  if (!features.empty() && random.chance(0.8)) { // Most keys are about time.
    problem.weights.latency = std::max(problem.weights.latency, 1.0);
  }
  for (const Feature feature : features) {
    const bool has_one_medium = random.chance(0.6);
    for (Link& link : problem.links) {
      add_to_link(link, feature, has_one_medium, random);
    }
    for (Device& device : problem.devices) {
      add_to_device(device, feature, random);
    }
    for (Task& task : problem.tasks) {
      add_to_task(task, feature, random);
    }
    add_to_problem(problem, feature, random);
  }
}

void add_groups(Problem& problem, Random& random) {
  std::vector<std::string> groups;
  std::vector<std::string> places;
  for (Device& device : problem.devices) {
    places.insert(places.end(), {device.id, device.id + ".1"});
    if (device.cores.size() > 1) {
      const int small = random.between(1, static_cast<int>(device.cores.size()) - 1);
      for (int core = 0; core < std::ssize(device.cores); ++core) {
        device.cores[core].group = core < small ? "small" : "big";
      }
      groups.insert(groups.end(), {device.id + ".small", device.id + ".big"});
    }
  }
  places.insert(places.end(), groups.begin(), groups.end());
  for (Task& task : problem.tasks) {
    for (PerCore* amounts : {&task.time, &task.power}) {
      auto* table = std::get_if<AmountTable>(amounts);
      if (table != nullptr && !groups.empty() && random.chance(0.5)) {
        const double amount = 0.5 * random.between(1, 6);
        (*table)[random.pick(groups)] = amount;
      }
    }
    if (std::holds_alternative<double>(task.time) && random.chance(0.4)) {
      random.shuffle(places);
      task.only_on.assign(places.begin(), places.begin() + random.between(1, 2));
    }
  }
}

void crowd_memory(Problem& problem, Random& random) {
  for (Device& device : problem.devices) {
    (random.chance(0.7) ? device.memory : device.storage) = random.between(4, 6);
  }
  for (Task& task : problem.tasks) {
    task.memory = random.between(2, 4);
  }
}

void roughen_times(Problem& problem, Random& random) {
  for (Task& task : problem.tasks) {
    multiply(task.time, random.uniform(0.8, 1.2));
  }
  for (Link& link : problem.links) {
    link.bandwidth *= random.uniform(0.8, 1.2);
  }
}

void widen_magnitudes(Problem& problem, Random& random) {
  Magnitudes magnitudes(random);
  double time = 0;
  double energy = 0;
  double data = 0;
  double space = 0;
  for (Task& task : problem.tasks) {
    const double own_time = magnitudes.draw();
    const double own_power = magnitudes.draw();
    const double own_data = magnitudes.draw();
    // No power of ten, or one need would often be exactly the tolerance of another's limit.
    const double own_space = std::pow(magnitudes.draw(), 0.999);
    multiply(task.time, own_time);
    multiply(task.power, own_power);
    task.release *= own_time;
    task.output *= own_data;
    task.memory *= own_space;
    task.storage *= own_space;
    time = std::max(time, own_time);
    energy = std::max(energy, own_time * own_power);
    data = std::max(data, own_data);
    space = std::max(space, own_space);
  }
  for (Link& link : problem.links) {
    link.bandwidth *= std::max(magnitudes.draw(), data / time);
    link.latency *= std::min(magnitudes.draw(), time);
    link.send_energy *= std::min(magnitudes.draw(), energy / data);
    link.receive_energy *= std::min(magnitudes.draw(), energy / data);
  }
  for (Device& device : problem.devices) {
    device.memory *= space;
    device.storage *= space;
    device.energy *= energy;
    device.idle_power *= std::min(magnitudes.draw(), energy / time);
    for (Core& core : device.cores) {
      core.failure_rate /= time;
    }
  }
  const auto scale = [](std::optional<double>& limit, double factor) {
    limit = limit ? std::optional(*limit * factor) : std::nullopt;
  };
  for (Task& task : problem.tasks) {
    scale(task.deadline, time);
    for (Dependency& dependency : task.after) {
      scale(dependency.data, std::min(magnitudes.draw(), data));
    }
  }
  scale(problem.limits.deadline, time);
  scale(problem.limits.period, time);
  scale(problem.limits.max_energy, energy);
}

} // namespace tercet::testing
