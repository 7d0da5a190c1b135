#include "solve/lagrangian/instance.hpp"

#include "model/tolerance.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

namespace tercet::lagrangian {
namespace {

/// What the hungriest copies need together, one on each core.
bool could_overfill(const std::vector<double>& needs_descending, const Device& device,
                    double budget) {
  double need = 0;
  for (std::size_t copy = 0; copy < device.cores.size() && copy / 2 < needs_descending.size();
       ++copy) {
    need += needs_descending[copy / 2];
  }
  return need > budget;
}

} // namespace

Instance::Instance(const Model& source, const Objective& goal, ModeTable table)
    : ModeTable(std::move(table)), model(source), objective(goal), task_count(source.task_count()),
      device_count(source.device_count()), rank(task_count), seconds_per_byte(device_count),
      joules_per_byte(device_count), barrier(device_count),
      max_energy(with_tolerance(source.max_energy())),
      min_log_reliability(-with_tolerance(-source.min_log_reliability())) {
  for (int place = 0; place < task_count; ++place) {
    rank[model.topological_order()[place]] = place;
  }
  list_neighbours();
  describe_devices();
  bracket_objective();
}

void Instance::list_neighbours() {
  std::vector<std::array<int, 2>> ports(model.arcs().size()); // At the parent and at the child.
  for (int task = 0; task < task_count; ++task) {
    int port = 0;
    for (const int arc : model.arcs_out_of(task)) {
      ports[arc][0] = port++;
    }
    for (const int arc : model.arcs_into(task)) {
      ports[arc][1] = port++;
    }
  }
  for (int task = 0; task < task_count; ++task) {
    first_neighbour_.push_back(static_cast<int>(neighbours_.size()));
    for (const int arc : model.arcs_out_of(task)) {
      const Arc& ends = model.arcs()[arc];
      neighbours_.push_back({ends.child, arc, ports[arc][0], ports[arc][1], ends.data});
    }
    first_neighbour_.push_back(static_cast<int>(neighbours_.size()));
    for (const int arc : model.arcs_into(task)) {
      const Arc& ends = model.arcs()[arc];
      neighbours_.push_back({ends.parent, arc, ports[arc][1], ports[arc][0], ends.data});
    }
  }
  first_neighbour_.push_back(static_cast<int>(neighbours_.size()));
}

void Instance::describe_devices() {
  std::vector<double> memory;
  std::vector<double> storage;
  for (const Task& task : model.problem().tasks) {
    memory.push_back(task.memory);
    storage.push_back(task.storage);
  }
  std::ranges::sort(memory, std::greater<>());
  std::ranges::sort(storage, std::greater<>());
  for (int from = 0; from < device_count; ++from) {
    const Device& device = model.device(from);
    energy_budget.push_back(with_tolerance(device.energy));
    has_energy_budgets = has_energy_budgets || device.energy != unlimited;
    space_may_bind.push_back(device.cores.size() > 1 &&
                             (could_overfill(memory, device, device.memory) ||
                              could_overfill(storage, device, device.storage)));
    for (int to = 0; to < device_count; ++to) {
      seconds_per_byte.set(from, to, model.routes().seconds_per_byte(from, to));
      joules_per_byte.set(from, to, model.routes().joules_per_byte(from, to));
      barrier.set(from, to, model.routes().exists(from, to) ? 0 : unlimited);
    }
  }
}

void Instance::bracket_objective() {
  double slowest = 0;
  double dearest = 0;
  for (int from = 0; from < device_count; ++from) {
    for (int to = 0; to < device_count; ++to) {
      slowest = std::max(slowest, seconds_per_byte(from, to));
      dearest = std::max(dearest, joules_per_byte(from, to));
    }
  }
  // A left-shifted schedule is never idle: something runs, or some data is on its way.
  double one_by_one = 0;
  floor = ceiling = objective.constant;
  for (const Arc& arc : model.arcs()) {
    one_by_one += 4 * arc.data * slowest;
    (objective.per_joule < 0 ? floor : ceiling) += objective.per_joule * 4 * arc.data * dearest;
  }
  for (int task = 0; task < task_count; ++task) {
    double longest = 0;
    Range cost{unlimited, -unlimited};
    for (int number = first_mode[task]; number < first_mode[task + 1]; ++number) {
      const Mode& mode = modes[number];
      const double cheapest =
          objective.per_joule * (mode.energy[0] + mode.energy[1]) +
          objective.per_log_reliability * choices[mode.first_choice].log_reliability;
      cost = {std::min(cost.low, cheapest),
              std::max(cost.high, cheapest + regret(mode.end_choice - 1, mode.first_choice))};
      longest = std::max(longest, mode.time[0] + mode.time[1]);
    }
    one_by_one += longest;
    floor += cost.low;
    ceiling += cost.high;
  }
  latest_end = with_tolerance(std::min(model.deadline(), one_by_one));
  ceiling += objective.per_second * latest_end;
}

} // namespace tercet::lagrangian
