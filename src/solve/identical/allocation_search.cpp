#include "solve/identical/allocation_search.hpp"

#include <algorithm>

namespace tercet::identical {

AllocationSearch::AllocationSearch(const TaskGraph& forward, const TaskGraph& backward,
                                   Branching branching)
    : graph_(forward), branching_(branching), heads_(forward, counts_), tails_(backward, counts_),
      loads_(forward, backward, counts_),
      twin_classes_(twin_classes(forward)), stack_{Allocation(forward)} {
  for (int task = 0; task < graph_.size(); ++task) {
    Ticks bulk = graph_.time[task];
    double factor = 1;
    for (const Adjacency* neighbours : {&graph_.parents, &graph_.children}) {
      for (const Neighbour& neighbour : (*neighbours)[task]) {
        bulk += neighbour.delay;
        factor += branching == Branching::by_structure ? 1 : 0;
      }
    }
    const Ticks path = graph_.head[task] + graph_.time[task] + graph_.tail[task];
    importance_.push_back(factor * static_cast<double>(bulk) * static_cast<double>(path));
  }
  score_ = importance_;
}

std::int64_t AllocationSearch::step(Scoreboard& board) {
  const Ticks target = board.target();
  Allocation& allocation = stack_[depth_ - 1];
  if (!narrow(allocation, target)) {
    if (--depth_ == 0) {
      board.raise_bound(target + 1);
    } else if (branching_ == Branching::by_failures) {
      learn_from_failure();
    }
  } else if (allocation.unplaced() != 0) {
    branch_on_processor();
  } else if (const auto overlap = worst_overlap(allocation)) {
    branch_on_order(overlap->first, overlap->second);
  } else {
    board.offer(graph_, plan_of(allocation)); // The node stays, for the next target.
  }
  return 300 + heads_.take_cost() + tails_.take_cost() + loads_.take_cost();
}

/// Only a full allocation must come to rest, so that its heads are a schedule if none overlap.
bool AllocationSearch::narrow(Allocation& allocation, Ticks target) {
  constexpr int enough_rounds = 3;
  for (int round = 0; round < enough_rounds || allocation.unplaced() == 0; ++round) {
    Narrowing result = heads_.raise(allocation, target);
    if (result != Narrowing::impossible) {
      result = std::max(result, tails_.raise(allocation, target));
    }
    if (result != Narrowing::impossible) {
      result = std::max(result, loads_.check(allocation, target));
    }
    if (result != Narrowing::changed) {
      return result == Narrowing::unchanged;
    }
  }
  return true;
}

/// Each run may fail twice as often as the last, so one of them ends.
void AllocationSearch::learn_from_failure() {
  if (const int task = std::exchange(last_task_, none); task != none) {
    score_[task] += importance_[task];
  }
  if (++failures_ == next_restart_) {
    next_restart_ *= 2;
    depth_ = 1;
    stack_.front() = Allocation(graph_);
  }
}

Allocation& AllocationSearch::push_copy() {
  if (depth_ == stack_.size()) {
    stack_.push_back(stack_.back());
  } else {
    stack_[depth_] = stack_[depth_ - 1];
  }
  return stack_[depth_++];
}

void AllocationSearch::branch_on_processor() {
  const int task = last_task_ = hardest_task(stack_[depth_ - 1]);
  const int processor = best_processor(stack_[depth_ - 1], task);
  const Set choices = stack_[depth_ - 1].choices(task);
  fired(stack_[depth_ - 1].copies(processor) > 1, counts_.twin_processors);
  if (choices == only(processor)) {
    stack_[depth_ - 1].place(task, processor);
    return;
  }
  push_copy().place(task, processor);
  // A schedule with a twin there has its like in the first branch.
  Allocation& rest = stack_[depth_ - 2];
  for (const int twin : Members{rest.unplaced()}) {
    if (twin_classes_[twin] == twin_classes_[task] && rest.choices(twin) == choices) {
      fired(twin != task, counts_.twin_tasks);
      rest.forbid(twin, processor);
    }
  }
}

void AllocationSearch::branch_on_order(int first, int second) {
  push_copy().order(first, second);
  stack_[depth_ - 2].order(second, first);
}

int AllocationSearch::hardest_task(const Allocation& allocation) const {
  int hardest = none;
  double highest = -1;
  for (const int task : Members{allocation.unplaced()}) {
    const int choices = std::popcount(allocation.choices(task));
    if (choices == 1 && allocation.width() > 1) {
      return task;
    }
    const double score = score_[task] / (branching_ == Branching::by_failures ? choices : 1);
    if (score > highest) {
      highest = score;
      hardest = task;
    }
  }
  return hardest;
}

/// The one with the shortest path through the task; of those, the least loaded.
int AllocationSearch::best_processor(const Allocation& allocation, int task) const {
  int best = none;
  std::pair least(never, never);
  for (const int processor : Members{allocation.choices(task)}) {
    std::pair<Ticks, Ticks> cost(
        allocation.margin(front, task, processor) + allocation.margin(back, task, processor), 0);
    for (const int other : Members{allocation.tasks_on(processor)}) {
      cost.second += graph_.time[other];
    }
    if (cost < least) {
      least = cost;
      best = processor;
    }
  }
  return best;
}

std::optional<std::pair<int, int>>
AllocationSearch::worst_overlap(const Allocation& allocation) const {
  std::optional<std::pair<int, int>> worst;
  Ticks longest = -1;
  for (int processor = 0; processor < allocation.width(); ++processor) {
    const auto head = [&](int task) { return allocation.margin(front, task, processor); };
    const auto finish = [&](int task) { return head(task) + graph_.time[task]; };
    const auto path = [&](int first, int second) {
      return finish(first) + graph_.time[second] + allocation.margin(back, second, processor);
    };
    const Set tasks = allocation.tasks_on(processor);
    for (const int a : Members{tasks}) {
      for (const int b : Members{tasks & (only(a) - 1)}) {
        const Ticks length = std::min(path(a, b), path(b, a));
        if (length > longest && std::max(head(a), head(b)) < std::min(finish(a), finish(b))) {
          longest = length;
          worst = length == path(a, b) ? std::pair(a, b) : std::pair(b, a);
        }
      }
    }
  }
  return worst;
}

Plan AllocationSearch::plan_of(const Allocation& allocation) const {
  Plan plan;
  for (int task = 0; task < graph_.size(); ++task) {
    plan.processor.push_back(first_of(allocation.choices(task)));
    plan.start.push_back(allocation.least_margin(front, task));
  }
  std::vector<Ticks> free;
  left_shift(graph_, sorted_by(graph_, plan.start), plan, free);
  return plan;
}

} // namespace tercet::identical
