#include "solve/heuristics/sequences.hpp"

#include "solve/heuristics/ranking.hpp"

#include <cassert>

namespace tercet::tabu {

Sequences::Sequences(const Model& model)
    : model_(model), first_{0}, nodes_(model.task_count()), sequences_(model.core_count()),
      order_(model.task_count() + 1), waiting_(model.task_count()) {
  for (int task = 0; task < model.task_count(); ++task) {
    for (const std::vector<int>* arcs : {&model.arcs_into(task), &model.arcs_out_of(task)}) {
      for (const int number : *arcs) {
        const Arc& arc = model.arcs()[number];
        neighbours_.push_back({arc.parent + arc.child - task, arc.data});
        has_delays_ = has_delays_ || arc.data > 0;
      }
      first_.push_back(static_cast<int>(neighbours_.size()));
    }
    releases_.push_back(model.task(task).release);
  }
  has_delays_ = has_delays_ || std::ranges::any_of(model.routes().hops(), &Hop::latency);
}

void Sequences::seat(int task, int core) {
  nodes_[task].core = core;
  nodes_[task].device = model_.device_of(core);
  nodes_[task].time = model_.time(task, core);
}

void Sequences::number(int core) {
  for (int place = 0; const int task : sequences_[core]) {
    nodes_[task].place = place++;
  }
}

void Sequences::load(const Schedule& schedule) {
  std::ranges::for_each(sequences_, &std::vector<int>::clear);
  for (const int task : heft::tasks_by_start(model_, schedule)) {
    seat(task, schedule[task].seats.primary);
    nodes_[task].place = static_cast<int>(on(nodes_[task].core).size());
    sequences_[nodes_[task].core].push_back(task);
  }
  find_paths();
}

void Sequences::move(int task, int core, int place) {
  const int left = nodes_[task].core;
  sequences_[left].erase(sequences_[left].begin() + nodes_[task].place);
  sequences_[core].insert(sequences_[core].begin() + place, task);
  seat(task, core);
  number(left);
  number(core);
  find_paths();
}

void Sequences::find_paths() {
  const int count = static_cast<int>(nodes_.size());
  int listed = 0;
  const auto list_if_free = [&](int task) {
    order_[listed] = task;
    listed += waiting_[task] == 0 ? 1 : 0;
  };
  for (int task = 0; task < count; ++task) {
    waiting_[task] = static_cast<int>(parents(task).size()) + (nodes_[task].place > 0 ? 1 : 0);
    list_if_free(task);
  }
  latency_ = 0;
  for (int rank = 0; rank < listed; ++rank) {
    const int task = order_[rank];
    Node& node = nodes_[task];
    const int before = beside(task, -1);
    node.rank = rank;
    node.ready = ready_on(task, node.device);
    node.end = std::max(node.ready, before == no_task ? 0 : nodes_[before].end) + node.time;
    latency_ = std::max(latency_, node.end);
    for (const Neighbour& child : children(task)) {
      --waiting_[child.task];
      list_if_free(child.task);
    }
    if (const int after = beside(task, 1); after != no_task) {
      --waiting_[after];
      list_if_free(after);
    }
  }
  assert(listed == count);
  for (int rank = count - 1; rank >= 0; --rank) {
    const int task = order_[rank];
    Node& node = nodes_[task];
    const int after = beside(task, 1);
    node.onward = onward_from(task, node.device);
    node.rest = std::max(node.onward, after == no_task ? 0 : nodes_[after].rest) + node.time;
  }
}

Schedule Sequences::schedule() const {
  Schedule schedule(model_.task_count());
  for (int task = 0; task < model_.task_count(); ++task) {
    const int before = beside(task, -1);
    const double start = std::max(nodes_[task].ready, before == no_task ? 0 : nodes_[before].end);
    schedule[task] = {{nodes_[task].core, no_core}, {start, 0}};
  }
  return schedule;
}

} // namespace tercet::tabu
