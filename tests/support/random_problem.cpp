#include "support/random_problem.hpp"

#include "model/random.hpp"
#include "support/random_keys.hpp"
#include "support/random_twins.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

namespace tercet::testing {
namespace {

const std::array<std::string, 2> capabilities{"camera", "gpu"};

void add_devices(Problem& problem, const ProblemShape& shape, Random& random) {
  const int fewest = needs_network(shape.features) ? std::min(2, shape.most_devices) : 1;
  const int count = random.between(fewest, shape.most_devices);
  int spare_cores = shape.most_cores - count;
  for (int number = 0; number < count; ++number) {
    Device device{.id = "d" + std::to_string(number), .speed = 1.0 * random.between(1, 2)};
    const int extra = random.between(0, std::min(2, spare_cores));
    spare_cores -= extra;
    device.cores.assign(1 + extra, Core{0.01 * random.between(1, 4)});
    if (random.chance(0.6)) {
      for (Core& core : device.cores) {
        core.failure_rate = random.chance(0.1) ? 0 : random.uniform(0.005, 0.04);
      }
    }
    for (const std::string& capability : capabilities) {
      if (random.chance(0.7)) {
        device.capabilities.push_back(capability);
      }
    }
    device.memory = random.chance(0.5) ? random.between(4, 7) : unlimited;
    device.storage = random.chance(0.4) ? random.between(4, 7) : unlimited;
    device.energy = random.chance(0.35) ? random.between(4, 10 * shape.most_tasks) : unlimited;
    problem.devices.push_back(device);
  }
}

void add_links(Problem& problem, Random& random) {
  const double density = random.pick(std::array{0.6, 0.8, 1.0});
  for (const Device& from : problem.devices) {
    for (const Device& to : problem.devices) {
      if (from.id != to.id && random.chance(density)) {
        problem.links.push_back({from.id, to.id, 1.0 * random.between(1, 6),
                                 0.1 * random.between(0, 4), 0.1 * random.between(0, 3)});
      }
    }
  }
}

PerCore random_amounts(const Problem& problem, Random& random, double share_missing) {
  const auto amount = [&] { return random.chance(0.08) ? 0 : 0.5 * random.between(1, 8); };
  if (random.chance(0.5)) {
    return amount();
  }
  std::map<std::string, double> table;
  for (const Device& device : problem.devices) {
    if (!random.chance(share_missing)) {
      table[device.id] = amount();
    }
    if (random.chance(0.15)) {
      table[device.id + ".1"] = amount();
    }
  }
  return table;
}

void add_tasks(Problem& problem, const ProblemShape& shape, Random& random) {
  const int count = random.between(shape.fewest_tasks, shape.most_tasks);
  const double density = random.pick(std::array{0.5, 1.2, 2.0}) / count;
  const double share_demanding = random.pick(std::array{0.0, 0.3, 0.6});
  for (int number = 0; number < count; ++number) {
    Task task{.id = "t" + std::to_string(number)};
    for (const Task& parent : problem.tasks) {
      if (random.chance(density)) {
        task.after.push_back({parent.id, std::nullopt});
        if (random.chance(0.2)) {
          task.after.back().data = random.between(0, 6);
        }
      }
    }
    task.needs = random.chance(0.3) ? random.pick(capabilities) : "";
    task.time = random_amounts(problem, random, 0.1);
    task.power = random_amounts(problem, random, 0.05);
    task.memory = random.between(0, 4);
    task.storage = random.chance(0.02) ? 6 : random.between(0, 4);
    task.output = random.between(0, 5);
    if (random.chance(share_demanding)) {
      task.min_reliability = random.pick(std::array{0.95, 0.97, 0.99, 0.997});
    }
    problem.tasks.push_back(task);
  }
  random.shuffle(problem.tasks);
}

} // namespace

Problem random_problem(std::uint64_t seed, const ProblemShape& shape) {
  Random random(seed);
  Problem problem{.name = "random-" + std::to_string(seed)};
  add_devices(problem, shape, random);
  add_links(problem, random);
  add_tasks(problem, shape, random);
  const auto tasks = static_cast<double>(problem.tasks.size());
  if (random.chance(0.5)) {
    problem.limits.deadline = 0.5 * random.between(5, 6 + 3 * static_cast<int>(tasks));
  }
  if (shape.objective_limits && random.chance(0.4)) {
    problem.limits.max_energy = tasks * random.uniform(1.5, 6);
  }
  if (shape.objective_limits && random.chance(0.4)) {
    problem.limits.min_reliability = std::exp(-tasks * random.uniform(0.005, 0.04));
  }
  do {
    problem.weights.latency = random.between(0, 2);
    problem.weights.energy = random.between(0, 2);
    problem.weights.reliability = random.between(0, 2);
  } while (problem.weights == Weights{0, 0, 0});
  add_features(problem, shape.features, random);
  if (shape.groups) {
    add_groups(problem, random);
  }
  if (shape.crowded) {
    crowd_memory(problem, random);
  }
  if (shape.real_times) {
    roughen_times(problem, random);
  }
  if (shape.wide_magnitudes) {
    widen_magnitudes(problem, random);
  }
  if (shape.twins) {
    add_twins(problem, shape.features, random);
  }
  return problem;
}

} // namespace tercet::testing
