#include "solve/lagrangian/list_scheduler.hpp"

#include <algorithm>
#include <tuple>

namespace tercet::lagrangian {

ListScheduler::ListScheduler(const Context& context)
    : instance_(context.instance), control_(context.control), timelines_(instance_),
      runs_(instance_.task_count) {}

double ListScheduler::ready_time(const Draft& draft, int task, int device) const {
  const double* seconds = instance_.seconds_per_byte.row(backward, device);
  double ready = 0;
  for (const Neighbour& parent : instance_.neighbours(task, backward)) {
    const Mode& mode = instance_.modes[draft.picks[parent.task].mode];
    for (int slot = 0; slot < mode.copies; ++slot) {
      ready = std::max(ready, runs_[parent.task][slot].start + mode.time[slot] +
                                  parent.data * seconds[mode.device[slot]]);
    }
  }
  return ready;
}

ListScheduler::Run ListScheduler::earliest_run(int task, int pool, double length, double ready) {
  Run best{0, unlimited};
  for (const int core : instance_.pools[pool].cores) {
    const double start = timelines_.earliest_start(task, core, length, ready);
    if (start < best.start) {
      best = {core, start};
    }
    if (start == ready) {
      break;
    }
  }
  return best;
}

ListScheduler::Runs ListScheduler::earliest_runs(int task, const Mode& mode, const Choice& choice,
                                                 std::array<double, 2> ready) {
  const Run first = earliest_run(task, choice.pool[0], mode.time[0], ready[0]);
  if (mode.copies == 1) {
    return {first, Run{no_core, 0}};
  }
  if (mode.in_turn) {
    return {first, earliest_run(task, choice.pool[1], mode.time[1], first.start + mode.time[0])};
  }
  const bool may_meet =
      choice.pool[0] == choice.pool[1] ||
      (mode.device[0] == mode.device[1] && instance_.space_may_bind[mode.device[0]]);
  if (may_meet) {
    timelines_.add(task, first.core, first.start, mode.time[0]);
  }
  const Run second = earliest_run(task, choice.pool[1], mode.time[1], ready[1]);
  if (may_meet) {
    timelines_.remove(first.core, first.start, mode.time[0]);
  }
  return {first, second};
}

/// Returns the choice taken, and raises `horizon`, the least latency that is still possible.
int ListScheduler::place(const Draft& draft, int task, double& horizon) {
  const Pick pick = draft.picks[task];
  const Mode& mode = instance_.modes[pick.mode];
  std::array<double, 2> ready{ready_time(draft, task, mode.device[0]), 0};
  ready[1] = mode.device[1] == mode.device[0] ? ready[0] : ready_time(draft, task, mode.device[1]);
  const auto reach = [&](double first_start, double second_start) {
    const double first = first_start + mode.time[0] + draft.tail[copy_of(task, 0)];
    return mode.copies == 1
               ? first
               : std::max(first, second_start + mode.time[1] + draft.tail[copy_of(task, 1)]);
  };
  // Slack that a task uses up is lost to those after it, so a wait costs a little even before it
  // delays the end.
  constexpr double slack_share = 0.02;
  const double unhindered = reach(ready[0], ready[1] + mode.wait_before(1));
  const auto lateness_cost = [&](double end) {
    return instance_.objective.per_second *
               (std::max(0.0, end - horizon) + slack_share * (end - unhindered)) +
           (end > instance_.latest_end ? end / instance_.latest_end : 0);
  };
  const double least_lateness_cost = lateness_cost(unhindered);
  double best_cost = unlimited;
  double best_end = unlimited;
  int best = pick.choice;
  for (int choice = pick.choice; choice < mode.end_choice; ++choice) {
    const double regret = instance_.regret(choice, pick.choice);
    if (regret + least_lateness_cost > best_cost || best_end <= unhindered) {
      break;
    }
    const Runs runs = earliest_runs(task, mode, instance_.choices[choice], ready);
    const double end = reach(runs[0].start, runs[1].start);
    const double cost = regret + lateness_cost(end);
    if (choice == pick.choice || cost < best_cost) {
      std::tie(best_cost, best_end, best, runs_[task]) = std::tie(cost, end, choice, runs);
    }
  }
  horizon = std::max(horizon, best_end);
  return best;
}

void ListScheduler::queue_by_tail(const Draft& draft, std::span<const double> haste) {
  queue_.resize(instance_.task_count);
  for (int rank = instance_.task_count - 1; rank >= 0; --rank) {
    const int task = instance_.model.topological_order()[rank];
    const Mode& mode = instance_.modes[draft.picks[task].mode];
    double priority = -std::max(mode.time[0] + draft.tail[copy_of(task, 0)],
                                mode.time[1] + draft.tail[copy_of(task, 1)]);
    if (!haste.empty()) {
      priority -= haste[task];
      for (const Neighbour& child : instance_.neighbours(task, forward)) {
        priority = std::min(priority, queue_[instance_.rank[child.task]].first);
      }
    }
    queue_[rank] = {priority, rank};
  }
  std::ranges::sort(queue_);
}

double ListScheduler::build(const Draft& draft, double to_beat, std::span<const double> haste) {
  queue_by_tail(draft, haste);

  timelines_.clear();
  Figures figures = draft.figures;
  double latency = 0;
  for (const auto& [priority, rank] : queue_) {
    const int task = instance_.model.topological_order()[rank];
    const Mode& mode = instance_.modes[draft.picks[task].mode];
    const int choice = place(draft, task, figures.latency);
    figures.log_reliability += instance_.choices[choice].log_reliability -
                               instance_.choices[draft.picks[task].choice].log_reliability;
    constexpr int tasks_per_look = 1024;
    if (instance_.objective(figures) >= to_beat ||
        ((rank + 1) % tasks_per_look == 0 && control_.should_stop()) ||
        figures.log_reliability < instance_.min_log_reliability) {
      return unlimited;
    }
    for (int slot = 0; slot < mode.copies; ++slot) {
      const Run run = runs_[task][slot];
      timelines_.add(task, run.core, run.start, mode.time[slot]);
      latency = std::max(latency, run.start + mode.time[slot]);
    }
  }
  figures.latency = latency;
  return latency <= instance_.latest_end ? instance_.objective(figures) : unlimited;
}

double ListScheduler::realise(const Draft& draft) {
  queue_.clear();
  for (int task = 0; task < instance_.task_count; ++task) {
    runs_[task][1].core = no_core;
    for (int slot = 0; slot < instance_.modes[draft.picks[task].mode].copies; ++slot) {
      queue_.emplace_back(draft.start[copy_of(task, slot)], copy_of(instance_.rank[task], slot));
    }
  }
  std::ranges::sort(queue_);
  timelines_.clear();
  Figures figures = draft.figures;
  figures.latency = 0;
  for (const auto& [start, ranked] : queue_) {
    const int task = instance_.model.topological_order()[task_of(ranked)];
    const int slot = slot_of(ranked);
    const Mode& mode = instance_.modes[draft.picks[task].mode];
    const Run run = earliest_run(task, instance_.choices[draft.picks[task].choice].pool[slot],
                                 mode.time[slot], ready_time(draft, task, mode.device[slot]));
    runs_[task][slot] = run;
    timelines_.add(task, run.core, run.start, mode.time[slot]);
    figures.latency = std::max(figures.latency, run.start + mode.time[slot]);
  }
  return instance_.objective(figures);
}

Schedule ListScheduler::schedule() const {
  Schedule schedule(instance_.task_count);
  for (int task = 0; task < instance_.task_count; ++task) {
    auto [primary, replica] = runs_[task];
    if (replica.core == no_core) {
      replica.start = 0;
    } else if (!is_legal(instance_.model, task, {primary.core, replica.core})) {
      std::swap(primary, replica);
    }
    schedule[task] = {{primary.core, replica.core}, {primary.start, replica.start}};
  }
  return schedule;
}

} // namespace tercet::lagrangian
