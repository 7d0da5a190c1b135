#include "study/inspect.hpp"

#include "model/candidates.hpp"
#include "model/critical_path.hpp"

#include <algorithm>

namespace tercet {
namespace {

GraphSize graph_size(const Model& model, bool with_replicas) {
  GraphSize size;
  std::vector<std::uint64_t> nodes;
  for (int task = 0; task < model.task_count(); ++task) {
    const Candidates candidates = candidates_of(model, task);
    nodes.push_back(candidates.primaries.size() + (with_replicas ? candidates.replicas.size() : 0));
    size.nodes += nodes.back();
  }
  for (const Arc& arc : model.arcs()) {
    size.arcs += nodes[arc.parent] * nodes[arc.child];
  }
  return size;
}

/// The usable cores that are each the most reliable of their device: if any replica lifts a weak
/// primary to its threshold, one on these does.
std::vector<int> best_replica_cores(const Model& model, int task) {
  std::vector<int> best;
  for (const int core : usable_seats(model, task)) {
    if (best.empty() || model.device_of(best.back()) != model.device_of(core)) {
      best.push_back(core);
    } else if (model.failure(task, core) < model.failure(task, best.back())) {
      best.back() = core;
    }
  }
  return best;
}

TaskReach reach_of(const Model& model, int task) {
  const std::vector<int> replicas = best_replica_cores(model, task);
  TaskReach reach;
  for (int core = 0; core < model.core_count(); ++core) {
    if (!model.can_run(task, core)) {
      continue;
    }
    const auto suffices = [&](int replica) { return is_legal(model, task, {core, replica}); };
    if (!holds_one_copy(model, task, model.device_of(core))) {
      reach.too_small.push_back(core);
    } else if (!is_weak(model, task, core)) {
      reach.alone.push_back(core);
    } else if (std::ranges::any_of(replicas, suffices)) {
      reach.with_replica.push_back(core);
    } else {
      reach.too_unreliable.push_back(core);
    }
  }
  return reach;
}

} // namespace

Inspection inspect(const Model& model) {
  Inspection inspection{.model = model,
                        .tag = graph_size(model.with_duplication(Duplication::selective), false),
                        .etag = graph_size(model, true),
                        .milp = milp::milp_size(model),
                        .shortest_critical_path = shortest_critical_path(model),
                        .longest_critical_path = longest_critical_path(model)};
  for (int task = 0; task < model.task_count(); ++task) {
    inspection.entries += model.arcs_into(task).empty() ? 1 : 0;
    inspection.exits += model.is_exit(task) ? 1 : 0;
    inspection.tasks.push_back(reach_of(model, task));
  }
  return inspection;
}

} // namespace tercet
