#include "solve/heuristics/ranking.hpp"

#include "model/candidates.hpp"

#include <algorithm>
#include <queue>
#include <utility>

namespace tercet::heft {
namespace {

/// A replica's node ranks as the primary's on the same core, and only a device's highest matters.
std::vector<double> highest_ranks(const Model& model) {
  const int devices = model.device_count();
  std::vector<std::vector<double>> rank(model.task_count());
  std::vector<double> highest(model.task_count());
  const auto& order = model.topological_order();
  for (const int task : std::vector(order.rbegin(), order.rend())) {
    std::vector<double> onward(devices, 0);
    for (const int number : model.arcs_out_of(task)) {
      const Arc& arc = model.arcs()[number];
      for (int from = 0; from < devices; ++from) {
        for (int to = 0; to < devices; ++to) {
          if (model.routes().exists(from, to)) {
            const double transfer = arc.data * model.routes().seconds_per_byte(from, to);
            onward[from] = std::max(onward[from], transfer + rank[arc.child][to]);
          }
        }
      }
    }
    rank[task].assign(devices, -unlimited);
    for (const int core : candidates_of(model, task).primaries) {
      double& on_device = rank[task][model.device_of(core)];
      on_device = std::max(on_device, model.time(task, core) + onward[model.device_of(core)]);
      highest[task] = std::max(highest[task], on_device);
    }
  }
  return highest;
}

} // namespace

std::vector<int> tasks_by_rank(const Model& model) {
  const std::vector<double> rank = highest_ranks(model);
  std::priority_queue<std::pair<double, int>> ready; // Rank, and the task's number negated.
  std::vector<std::size_t> waiting(model.task_count());
  for (int task = 0; task < model.task_count(); ++task) {
    waiting[task] = model.arcs_into(task).size();
    if (waiting[task] == 0) {
      ready.emplace(rank[task], -task);
    }
  }
  std::vector<int> order;
  while (!ready.empty()) {
    order.push_back(-ready.top().second);
    ready.pop();
    for (const int arc : model.arcs_out_of(order.back())) {
      if (const int child = model.arcs()[arc].child; --waiting[child] == 0) {
        ready.emplace(rank[child], -child);
      }
    }
  }
  return order;
}

} // namespace tercet::heft
