#include "solve/identical/list_search.hpp"

#include <algorithm>

namespace tercet::identical {

IdleTime::Slot IdleTime::find(Ticks ready, Ticks time) const {
  constexpr std::size_t most_tried = 32;
  if (ready + time <= end_) {
    const std::size_t first =
        std::ranges::lower_bound(gaps_, ready + time, {}, &Gap::to) - gaps_.begin();
    for (std::size_t gap = first; gap < std::min(gaps_.size(), first + most_tried); ++gap) {
      const Ticks start = std::max(ready, gaps_[gap].from);
      if (start + time <= gaps_[gap].to) {
        return {start, start - gaps_[gap].from, gap};
      }
    }
  }
  const Ticks start = std::max(ready, end_);
  return {start, start - end_, gaps_.size()};
}

void IdleTime::take(const Slot& slot, Ticks time) {
  constexpr std::ptrdiff_t most_kept = 512;
  auto gap = gaps_.begin() + static_cast<std::ptrdiff_t>(slot.gap);
  if (gap == gaps_.end()) {
    end_ = slot.start + time;
  } else if (gap->to == slot.start + time) {
    gap = gaps_.erase(gap);
  } else {
    gap->from = slot.start + time;
  }
  if (slot.idle_before > 0) {
    gaps_.insert(gap, {slot.start - slot.idle_before, slot.start});
  }
  if (std::ssize(gaps_) > most_kept) {
    gaps_.erase(gaps_.begin(), gaps_.begin() + most_kept / 2);
  }
}

void IdleTime::clear() {
  gaps_.clear();
  end_ = 0;
}

ListSearch::ListSearch(const TaskGraph& forward, const TaskGraph& backward, std::uint64_t seed)
    : graphs_{&forward, &backward},
      random_(seed), plan_{std::vector<int>(forward.size()), std::vector<Ticks>(forward.size())},
      idle_(forward.processors) {}

std::int64_t ListSearch::step(Scoreboard& board) {
  constexpr std::int64_t enough = 100'000;
  std::int64_t cost = 0;
  if (placed_ == order_.size()) {
    begin_pass(board);
    cost += 40 * std::ssize(order_);
  }
  do {
    const int task = order_[placed_++];
    place(task);
    cost += 30 + 8 * (graph().processors + std::ssize(graph().parents[task]));
  } while (placed_ < order_.size() && cost < enough);
  if (placed_ == order_.size()) {
    board.offer(graph(), plan_);
    ++passes_;
    passes_left_ = plan_.makespan < shortest_ ? 3 : passes_left_ - 1;
    shortest_ = std::min(shortest_, plan_.makespan);
  }
  return cost;
}

void ListSearch::begin_pass(const Scoreboard& board) {
  const bool is_new_list = passes_left_ == 0;
  const bool from_best = is_new_list && lists_ > 1 && random_.chance(0.25);
  if (is_new_list) {
    direction_ = lists_++ % 2;
    shortest_ = never;
    plan_ = from_best ? board.plan(graph()) : plan_;
  } else {
    direction_ = 1 - direction_;
    plan_ = mirrored(graph(), std::move(plan_));
  }
  keeps_processors_ = passes_left_ % 2 == 1 && random_.chance(0.5);
  order_ = sorted_by(graph(), is_new_list && !from_best ? fresh_priorities() : plan_.start);
  placed_ = 0;
  plan_.makespan = 0;
  for (IdleTime& idle : idle_) {
    idle.clear();
  }
}

/// Minus the longest path from each task. After the first two lists, its lengths are blurred.
std::vector<Ticks> ListSearch::fresh_priorities() {
  const double blur = lists_ <= 2 ? 0 : random_.unit();
  const double delay_share = lists_ <= 2 ? 1 : random_.unit();
  std::vector<Ticks> priority(graph().size());
  for (const int task : graphs_[1 - direction_]->order) {
    for (const auto [child, delay] : graph().children[task]) {
      const auto counted = static_cast<Ticks>(delay_share * static_cast<double>(delay));
      priority[task] = std::min(priority[task], priority[child] - counted);
    }
    priority[task] -= static_cast<Ticks>(static_cast<double>(graph().time[task]) *
                                         random_.uniform(1 - blur, 1 + blur));
  }
  return priority;
}

/// Where it starts first; of those, where it leaves the least idle time before it.
void ListSearch::place(int task) {
  const Arrivals arrivals(graph(), plan_, task);
  const Ticks time = graph().time[task];
  const int first = keeps_processors_ ? plan_.processor[task] : 0;
  const int end = keeps_processors_ ? first + 1 : graph().processors;
  IdleTime::Slot best{.start = never};
  for (int processor = first; processor < end; ++processor) {
    const Ticks ready = arrivals.on(processor);
    const auto slot = time > 0 ? idle_[processor].find(ready, time) : IdleTime::Slot{ready};
    if (slot.start < best.start ||
        (slot.start == best.start && slot.idle_before < best.idle_before)) {
      best = slot;
      plan_.processor[task] = processor;
    }
  }
  if (time > 0) {
    idle_[plan_.processor[task]].take(best, time);
  }
  plan_.start[task] = best.start;
  plan_.makespan = std::max(plan_.makespan, best.start + time);
}

} // namespace tercet::identical
