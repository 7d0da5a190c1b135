#include "solve/identical/task_graph.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>

namespace tercet::identical {

Adjacency Adjacency::transposed() const {
  Adjacency other;
  other.neighbours_.resize(neighbours_.size());
  other.ends_.resize(ends_.size());
  for (const Neighbour& neighbour : neighbours_) {
    ++other.ends_[neighbour.task + 1];
  }
  std::partial_sum(other.ends_.begin(), other.ends_.end(), other.ends_.begin());
  std::vector<std::size_t> next = other.ends_;
  for (int task = 0; task + 1 < std::ssize(ends_); ++task) {
    for (const auto [neighbour, delay] : (*this)[task]) {
      other.neighbours_[next[neighbour]++] = {task, delay};
    }
  }
  return other;
}

Arrivals::Arrivals(const TaskGraph& graph, const Plan& plan, int task) {
  for (const auto [parent, delay] : graph.parents[task]) {
    const Ticks arrival = plan.start[parent] + graph.time[parent] + delay;
    if (arrival > elsewhere_) {
      elsewhere_ = arrival;
      sender_ = plan.processor[parent];
    }
  }
  for (const auto [parent, delay] : graph.parents[task]) {
    there_ = std::max(there_, plan.start[parent] + graph.time[parent] +
                                  (plan.processor[parent] == sender_ ? 0 : delay));
  }
}

TaskGraph reversed(TaskGraph graph) {
  std::swap(graph.parents, graph.children);
  std::swap(graph.head, graph.tail);
  std::ranges::reverse(graph.order);
  graph.is_reversed = !graph.is_reversed;
  return graph;
}

Plan mirrored(const TaskGraph& graph, Plan plan) {
  for (int task = 0; task < graph.size(); ++task) {
    plan.start[task] = plan.makespan - plan.start[task] - graph.time[task];
  }
  return plan;
}

std::vector<int> sorted_by(const TaskGraph& graph, const std::vector<Ticks>& key) {
  std::vector<int> order = graph.order;
  std::ranges::stable_sort(order, [&](int a, int b) { return key[a] < key[b]; });
  return order;
}

void left_shift(const TaskGraph& graph, const std::vector<int>& order, Plan& plan,
                std::vector<Ticks>& free) {
  free.assign(graph.processors, 0);
  plan.start.resize(graph.size());
  plan.makespan = 0;
  for (const int task : order) {
    const int processor = plan.processor[task];
    const Ticks time = graph.time[task];
    Ticks start = time > 0 ? free[processor] : 0;
    for (const auto [parent, delay] : graph.parents[task]) {
      start = std::max(start, plan.start[parent] + graph.time[parent] +
                                  (plan.processor[parent] == processor ? 0 : delay));
    }
    plan.start[task] = start;
    plan.makespan = std::max(plan.makespan, start + time);
    if (time > 0) {
      free[processor] = start + time;
    }
  }
}

std::vector<int> twin_classes(const TaskGraph& graph) {
  const auto as_set = [](std::span<const Neighbour> neighbours) {
    std::vector<Neighbour> set(neighbours.begin(), neighbours.end());
    std::ranges::sort(set);
    return set;
  };
  std::map<std::tuple<Ticks, std::vector<Neighbour>, std::vector<Neighbour>>, int> firsts;
  std::vector<int> classes(graph.size());
  for (int task = 0; task < graph.size(); ++task) {
    std::tuple key(graph.time[task], as_set(graph.parents[task]), as_set(graph.children[task]));
    classes[task] = firsts.emplace(std::move(key), task).first->second;
  }
  return classes;
}

} // namespace tercet::identical
