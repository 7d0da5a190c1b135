#include "solve/heft/ranking.hpp"

#include "model/candidates.hpp"
#include "model/critical_path.hpp"

#include <algorithm>
#include <queue>
#include <utility>

namespace tercet::heft {
namespace {

/// A replica's node ranks as the primary's on the same seat, and only a device's highest matters.
std::vector<double> highest_ranks(const Model& model) {
  const int devices = model.device_count();
  std::vector<std::vector<double>> rank(model.task_count());
  std::vector<double> highest(model.task_count());
  std::vector<double> onward;
  std::vector<double> by_arc(devices);
  const auto& order = model.topological_order();
  for (const int task : std::vector(order.rbegin(), order.rend())) {
    onward.assign(devices, 0);
    for (const int number : model.arcs_out_of(task)) {
      const Arc& arc = model.arcs()[number];
      add_transfer(model.routes(), rank[arc.child], arc.data, Luck::worst, Way::backward, by_arc);
      for (int from = 0; from < devices; ++from) {
        onward[from] = std::max(onward[from], by_arc[from]);
      }
    }
    rank[task].assign(devices, -unlimited);
    for (const int seat : candidates_of(model, task).primaries) {
      double& on_device = rank[task][model.device_of(seat)];
      on_device = std::max(on_device, model.time(task, seat) + onward[model.device_of(seat)]);
      highest[task] = std::max(highest[task], on_device);
    }
  }
  return highest;
}

} // namespace

std::vector<int> tasks_by_priority(const Model& model, const std::vector<double>& priority) {
  std::priority_queue<std::pair<double, int>> ready; // Priority, and the task's number negated.
  std::vector<std::size_t> waiting(model.task_count());
  for (int task = 0; task < model.task_count(); ++task) {
    waiting[task] = model.arcs_into(task).size();
    if (waiting[task] == 0) {
      ready.emplace(priority[task], -task);
    }
  }
  std::vector<int> order;
  while (!ready.empty()) {
    order.push_back(-ready.top().second);
    ready.pop();
    for (const int arc : model.arcs_out_of(order.back())) {
      if (const int child = model.arcs()[arc].child; --waiting[child] == 0) {
        ready.emplace(priority[child], -child);
      }
    }
  }
  return order;
}

std::vector<int> tasks_by_rank(const Model& model) {
  return tasks_by_priority(model, highest_ranks(model));
}

std::vector<int> tasks_by_urgency(const Model& model) {
  const std::vector<double> rank = highest_ranks(model);
  double far = std::ranges::max(rank);
  for (const Task& task : model.problem().tasks) {
    far += task.deadline.value_or(unlimited) == unlimited ? 0 : *task.deadline;
  }
  std::vector<double> urgency(model.task_count());
  const auto& order = model.topological_order();
  for (const int task : std::vector(order.rbegin(), order.rend())) {
    urgency[task] = std::max(rank[task] - 2 * far, -model.task(task).deadline.value_or(unlimited));
    for (const int arc : model.arcs_out_of(task)) {
      urgency[task] = std::max(urgency[task], urgency[model.arcs()[arc].child]);
    }
  }
  return tasks_by_priority(model, urgency);
}

std::vector<int> tasks_by_start(const Model& model, const Schedule& schedule) {
  std::vector<double> priority;
  for (const Assignment& assignment : schedule.tasks) {
    priority.push_back(-assignment.start[0]);
  }
  return tasks_by_priority(model, priority);
}

} // namespace tercet::heft
