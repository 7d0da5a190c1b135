#include "solve/identical/ticks.hpp"

#include "compile/grain.hpp"

#include <algorithm>

namespace tercet::identical {

Ticks TickedModel::ticks_in(double seconds) const {
  return static_cast<Ticks>(std::min(seconds / tick, static_cast<double>(never)));
}

double transfer_time(const Model& model, const Arc& arc) {
  return model.device_count() > 1 ? model.routes().transfer_time(0, 1, arc.data) : 0;
}

TickedModel in_ticks(const Model& model) {
  const int count = model.task_count();
  double work = 0;
  for (int task = 0; task < count; ++task) {
    work += model.time(task, 0);
  }
  // Neither a path nor the time of all processors together may come near `never`.
  double most = work * model.core_count();
  for (const Arc& arc : model.arcs()) {
    most += std::min(work, transfer_time(model, arc));
  }
  Grain grain(std::max(16 * most / static_cast<double>(never), 1e-300));
  for (int task = 0; task < count; ++task) {
    grain.divide(model.time(task, 0));
  }
  for (const Arc& arc : model.arcs()) {
    const double delay = transfer_time(model, arc);
    grain.divide(delay <= work ? delay : 0);
  }

  TickedModel ticked{.tick = grain.size()};
  const auto whole = [&](double seconds) {
    return ticked.ticks_in(grain.is_exact() ? seconds + ticked.tick / 2 : seconds);
  };
  TaskGraph& graph = ticked.graph;
  Ticks serial = 0;
  for (int task = 0; task < count; ++task) {
    // However short, a task that takes time occupies its processor.
    const double time = model.time(task, 0);
    graph.time.push_back(time > 0 ? std::max<Ticks>(1, whole(time)) : 0);
    serial += graph.time.back();
  }
  // No schedule gains by a delay longer than running everything in turn, so all such are alike.
  for (int task = 0; task < count; ++task) {
    for (const int number : model.arcs_into(task)) {
      const Arc& arc = model.arcs()[number];
      const double delay = transfer_time(model, arc);
      graph.parents.add({arc.parent, delay <= work ? whole(delay) : serial + 1});
    }
    graph.parents.end_task();
  }
  graph.children = graph.parents.transposed();
  graph.processors = std::min(model.core_count(), count);
  graph.order = model.topological_order();
  graph.head.assign(count, 0);
  graph.tail.assign(count, 0);
  return ticked;
}

} // namespace tercet::identical
