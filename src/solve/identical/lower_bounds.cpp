#include "solve/identical/lower_bounds.hpp"

#include "solve/identical/one_processor.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace tercet::identical {
namespace {

/// The most steps for a bound whose cost grows faster than the graph.
constexpr std::int64_t bound_effort = 2'000'000;

Ticks shared_among(Ticks work, Ticks processors) { return (work + processors - 1) / processors; }

/// The ancestors with a head of h or more all run between h and the task's start.
Ticks after_ancestors(const TaskGraph& graph, int task) {
  std::vector<bool> found(graph.size());
  std::vector<int> ancestors;
  for (std::size_t next = 0; next <= ancestors.size(); ++next) {
    for (const Neighbour& parent : graph.parents[next == 0 ? task : ancestors[next - 1]]) {
      if (!found[parent.task]) {
        found[parent.task] = true;
        ancestors.push_back(parent.task);
      }
    }
  }
  std::ranges::sort(ancestors, [&](int a, int b) { return graph.head[a] > graph.head[b]; });
  Ticks work = 0;
  Ticks head = 0;
  for (const int ancestor : ancestors) {
    work += graph.time[ancestor];
    head = std::max(head, graph.head[ancestor] + shared_among(work, graph.processors));
  }
  return head;
}

/// At most `count` of the distinct values, most of them low.
std::vector<Ticks> thresholds_among(std::vector<Ticks> values, std::size_t count) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  if (values.size() > count) {
    for (std::size_t index = 0; index < count; ++index) {
      values[index] = values[index + (values.size() - count) * index * index / (count * count)];
    }
    values.resize(count);
  }
  return values;
}

/// The work that can run neither in the first `head` ticks nor in the last `tail` lies between.
Ticks interval_bound(const TaskGraph& graph) {
  const auto count = static_cast<std::size_t>(std::sqrt(bound_effort / graph.size())) + 1;
  const std::vector<Ticks> tails = thresholds_among(graph.tail, count);
  Ticks bound = 0;
  for (const Ticks head : thresholds_among(graph.head, count)) {
    for (const Ticks tail : tails) {
      Ticks work = 0;
      for (int task = 0; task < graph.size(); ++task) {
        const Ticks outside = std::max<Ticks>(0, head - graph.head[task]) +
                              std::max<Ticks>(0, tail - graph.tail[task]);
        work += std::max<Ticks>(0, graph.time[task] - outside);
      }
      if (work > 0) {
        bound = std::max(bound, head + tail + shared_among(work, graph.processors));
      }
    }
  }
  return bound;
}

/// Of the k m + 1 longest tasks, some one of the m processors runs k + 1.
Ticks crowding_bound(const TaskGraph& graph) {
  std::vector<Ticks> sums = graph.time;
  std::ranges::sort(sums, std::greater<>());
  std::partial_sum(sums.begin(), sums.end(), sums.begin());
  Ticks bound = 0;
  for (int last = graph.processors, k = 1; last < graph.size(); last += graph.processors, ++k) {
    bound = std::max(bound, sums[last] - (last > k ? sums[last - k - 1] : 0));
  }
  return bound;
}

/// Rising, for each task that takes time: its margin if no such neighbour shares its processor.
std::vector<std::pair<Ticks, int>> lone_margins(const TaskGraph& graph, const Adjacency& neighbours,
                                                const std::vector<Ticks>& margin) {
  std::vector<std::pair<Ticks, int>> margins;
  for (int task = 0; task < graph.size(); ++task) {
    Ticks lone = margin[task];
    for (const auto [other, delay] : neighbours[task]) {
      lone =
          std::max(lone, margin[other] + graph.time[other] + (graph.time[other] > 0 ? delay : 0));
    }
    if (graph.time[task] > 0) {
      margins.emplace_back(lone, task);
    }
  }
  std::ranges::sort(margins);
  return margins;
}

/// Each processor in use idles before its first task and after its last.
Ticks idle_ends_bound(const TaskGraph& graph) {
  const auto heads = lone_margins(graph, graph.parents, graph.head);
  const auto tails = closing_tails(graph);
  Ticks span = std::reduce(graph.time.begin(), graph.time.end());
  Ticks bound = span;
  for (int used = 1; used <= std::min<Ticks>(graph.processors, std::ssize(heads)); ++used) {
    span += heads[used - 1].first + tails[used - 1].first;
    bound = std::min(bound, shared_among(span, used));
  }
  return bound;
}

} // namespace

void raise_heads(TaskGraph& graph, const Control& control, RuleCounts& counts) {
  const bool is_small = graph.size() * graph.extent() <= bound_effort;
  Queue local;
  std::vector<Supplier> suppliers;
  for (int position = 0; position < graph.size(); ++position) {
    const int task = graph.order[position];
    if (position % 256 == 255 && control.should_stop()) {
      return;
    }
    Ticks head = 0;
    local.clear();
    suppliers.clear();
    for (const auto [parent, delay] : graph.parents[task]) {
      const Ticks finish = graph.head[parent] + graph.time[parent];
      head = std::max(head, finish);
      if (finish + delay > head) {
        suppliers.push_back({finish + delay, graph.head[parent], graph.time[parent]});
      }
    }
    if (const Ticks later = earliest_after(local, suppliers);
        fired(later > head, counts.local_parents)) {
      head = later;
    }
    if (const Ticks later = is_small ? after_ancestors(graph, task) : 0;
        fired(later > head, counts.ancestor_load)) {
      head = later;
    }
    graph.head[task] = head;
  }
}

Ticks least_makespan(const TaskGraph& graph, const Control& control, RuleCounts& counts) {
  Ticks bound = shared_among(std::reduce(graph.time.begin(), graph.time.end()), graph.processors);
  for (int task = 0; task < graph.size(); ++task) {
    bound = std::max(bound, graph.head[task] + graph.time[task] + graph.tail[task]);
  }
  const auto raise = [&](Ticks (*find)(const TaskGraph&), std::int64_t& count) {
    const Ticks other = control.should_stop() ? 0 : find(graph);
    bound = fired(other > bound, count) ? other : bound;
  };
  raise(interval_bound, counts.interval_load);
  raise(crowding_bound, counts.crowding);
  raise(idle_ends_bound, counts.idle_ends);
  return bound;
}

std::vector<std::pair<Ticks, int>> closing_tails(const TaskGraph& graph) {
  return lone_margins(graph, graph.children, graph.tail);
}

Ticks room_between(std::span<const Ticks> heads, std::span<const Ticks> tails, Ticks target) {
  Ticks room = 0;
  for (std::size_t index = 0; index < std::min(heads.size(), tails.size()); ++index) {
    room += std::max<Ticks>(0, target - heads[index] - tails[index]);
  }
  return room;
}

} // namespace tercet::identical
