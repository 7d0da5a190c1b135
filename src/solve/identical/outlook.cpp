#include "solve/identical/outlook.hpp"

#include "solve/identical/lower_bounds.hpp"

#include <algorithm>

namespace tercet::identical {

Outlook::Outlook(const TaskGraph& graph, const Prefix& prefix, RuleCounts& counts)
    : graph_(graph), prefix_(prefix), counts_(counts), closing_tails_(closing_tails(graph)),
      earliest_(static_cast<std::size_t>(graph.size()) * graph.processors), soonest_(graph.size()),
      tied_to_(graph.size()) {
  for (int task = 0; task < graph.size(); ++task) {
    if (graph.time[task] > 0) {
      dues_.push_back({graph.tail[task] + graph.time[task], task, 1});
      dues_.push_back({graph.tail[task], task, -1});
    }
  }
  std::ranges::stable_sort(dues_, std::greater<>(), &Due::before_target);
}

bool Outlook::update(Ticks target) {
  left_.clear();
  for (const int task : graph_.order) {
    if (!prefix_.has(task)) {
      left_.push_back(task);
      if (fired(!find_window(task, target), counts_.empty_window)) {
        return false;
      }
    }
  }
  find_openings();
  if (fired(!has_room_for_due_work(target), counts_.due_work) ||
      fired(!has_room_before_idle_ends(target), counts_.idle_ends) ||
      fired(!has_room_for_tied_tasks(target), counts_.one_processor_load)) {
    return false;
  }
  take_fingerprints();
  return true;
}

bool Outlook::has_earlier_twin(int processor) const {
  const auto own = columns_.begin() + processor;
  return std::find(columns_.begin(), own, *own) != own;
}

bool Outlook::find_window(int task, Ticks target) {
  const int width = prefix_.width();
  const Plan& plan = prefix_.plan();
  Ticks* starts = &earliest_[static_cast<std::size_t>(task) * graph_.processors];
  const Ticks floor = std::max(prefix_.now(), graph_.head[task]);
  for (int processor = 0; processor < width; ++processor) {
    starts[processor] = std::max(floor, graph_.time[task] > 0 ? prefix_.free(processor) : 0);
  }
  for (const auto [parent, delay] : graph_.parents[task]) {
    const Ticks time = graph_.time[parent];
    if (prefix_.has(parent)) {
      const Ticks finish = plan.start[parent] + time;
      const int home = plan.processor[parent];
      for (int processor = 0; processor < width; ++processor) {
        starts[processor] = std::max(starts[processor], finish + (processor == home ? 0 : delay));
      }
    } else {
      const Ticks* local = row(parent);
      const Ticks remote = soonest_[parent] + delay;
      for (int processor = 0; processor < width; ++processor) {
        starts[processor] = std::max(starts[processor], std::min(local[processor], remote) + time);
      }
    }
  }
  const Ticks latest = target - graph_.tail[task] - graph_.time[task];
  Ticks soonest = never;
  int choices = 0;
  int choice = none;
  for (int processor = 0; processor < width; ++processor) {
    const bool is_open = starts[processor] <= latest;
    starts[processor] = is_open ? starts[processor] : never;
    soonest = std::min(soonest, starts[processor]);
    choices += is_open ? 1 : 0;
    choice = is_open ? processor : choice;
  }
  soonest_[task] = soonest;
  tied_to_[task] = choices == 1 && prefix_.copies(choice) == 1 ? choice : none;
  return choices > 0;
}

void Outlook::find_openings() {
  const int width = prefix_.width();
  openings_.assign(width, never);
  for (const int task : left_) {
    if (graph_.time[task] > 0) {
      const Ticks* starts = row(task);
      for (int processor = 0; processor < width; ++processor) {
        openings_[processor] = std::min(openings_[processor], starts[processor]);
      }
    }
  }
  const Ticks unused = openings_.back();
  openings_.resize(graph_.processors, unused);
  std::ranges::sort(openings_);
}

/// Even with every task as late as it can be, the work done by each moment must fit.
bool Outlook::has_room_for_due_work(Ticks target) const {
  Ticks spare = 0;
  Ticks clock = 0;
  Ticks running = 0;
  Ticks open = 0;
  for (const Due& due : dues_) {
    if (prefix_.has(due.task)) {
      continue;
    }
    const Ticks moment = target - due.before_target;
    spare += (open - running) * (moment - clock);
    for (; open < std::ssize(openings_) && openings_[open] < moment; ++open) {
      spare += moment - openings_[open];
    }
    if (spare < 0) {
      return false;
    }
    clock = moment;
    running += due.change;
  }
  return true;
}

bool Outlook::has_room_before_idle_ends(Ticks target) {
  scratch_.clear();
  Ticks work = 0;
  for (const auto& [tail, task] : closing_tails_) {
    if (!prefix_.has(task)) {
      scratch_.push_back(tail);
      work += graph_.time[task];
    }
  }
  return work <= room_between(openings_, scratch_, target);
}

/// The tied tasks with a tail of t or more run between the first of their starts and t from the
/// end.
bool Outlook::has_room_for_tied_tasks(Ticks target) {
  const int width = prefix_.width();
  scratch_.assign(2 * static_cast<std::size_t>(width), 0);
  const std::span work(scratch_.data(), width);
  const std::span first(scratch_.data() + width, width);
  for (const Due& due : dues_) {
    const int processor = tied_to_[due.task];
    if (due.change > 0 || processor == none || prefix_.has(due.task)) {
      continue;
    }
    const Ticks start = soonest_[due.task];
    first[processor] = work[processor] == 0 ? start : std::min(first[processor], start);
    work[processor] += graph_.time[due.task];
    if (first[processor] + work[processor] + due.before_target > target) {
      return false;
    }
  }
  return true;
}

void Outlook::take_fingerprints() {
  const int width = prefix_.width();
  const Ticks now = prefix_.now();
  columns_.assign(width, {});
  Fingerprint tasks;
  for (int processor = 0; processor < width; ++processor) {
    columns_[processor].append(std::max<Ticks>(0, prefix_.free(processor) - now));
  }
  for (const int task : left_) {
    tasks.append(task);
    const Ticks* starts = row(task);
    for (int processor = 0; processor < width; ++processor) {
      columns_[processor].append(starts[processor] == never ? -1 : starts[processor] - now);
    }
  }
  state_ = {};
  state_.add(tasks, 1);
  for (int processor = 0; processor < width; ++processor) {
    state_.add(columns_[processor], prefix_.copies(processor));
  }
}

} // namespace tercet::identical
