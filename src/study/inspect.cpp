#include "study/inspect.hpp"

#include "model/candidates.hpp"
#include "model/critical_path.hpp"
#include "solve/milp/scope.hpp"

#include <algorithm>
#include <map>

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

/// The usable seats that are each the most reliable of their device and level: if any replica lifts
/// a weak primary to its threshold, one on these does.
std::vector<int> best_replica_seats(const Model& model, int task) {
  std::map<std::pair<int, int>, int> best;
  for (const int seat : usable_seats(model, task)) {
    int& held = best.try_emplace({model.device_of(seat), model.level_of(seat)}, seat).first->second;
    held = model.failure(task, seat) < model.failure(task, held) ? seat : held;
  }
  std::vector<int> seats;
  seats.reserve(best.size());
  for (const auto& entry : best) {
    seats.push_back(entry.second);
  }
  return seats;
}

TaskReach reach_of(const Model& model, int task) {
  const std::vector<int> replicas = best_replica_seats(model, task);
  const auto runs_alone = [&](int seat) { return !is_weak(model, task, seat); };
  const auto runs_with_replica = [&](int seat) {
    return std::ranges::any_of(replicas, [&](int replica) {
      return is_legal(model, task, {seat, replica});
    });
  };
  TaskReach reach;
  std::vector<int> seats;
  for (int core = 0; core < model.core_count(); ++core) {
    if (!model.can_run(task, core)) {
      continue;
    }
    seats.assign(1, core);
    for (int level = 1; level < std::ssize(model.device(model.device_of(core)).levels); ++level) {
      seats.push_back(model.seat_at(core, level));
    }
    if (!holds_one_copy(model, task, model.device_of(core))) {
      reach.too_small.push_back(core);
    } else if (std::ranges::any_of(seats, runs_alone)) {
      reach.alone.push_back(core);
    } else if (std::ranges::any_of(seats, runs_with_replica)) {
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
                        .declined_keys = milp::declined_keys(model),
                        .shortest_critical_path = shortest_critical_path(model),
                        .longest_critical_path = longest_critical_path(model)};
  if (inspection.declined_keys.empty()) {
    inspection.milp = milp::milp_size(model);
  }
  for (int task = 0; task < model.task_count(); ++task) {
    inspection.entries += model.arcs_into(task).empty() ? 1 : 0;
    inspection.exits += model.is_exit(task) ? 1 : 0;
    inspection.tasks.push_back(reach_of(model, task));
  }
  return inspection;
}

} // namespace tercet
