#include "solve/identical/start_order_search.hpp"

#include <algorithm>
#include <utility>

namespace tercet::identical {

bool StartOrderSearch::suits(const TaskGraph& graph) {
  return graph.size() <= 2'000 && graph.extent() * graph.processors <= 1'000'000;
}

StartOrderSearch::StartOrderSearch(const TaskGraph& graph)
    : graph_(graph), earlier_twin_(graph.size()), patience_(graph.size()), prefix_(graph),
      outlook_(graph, prefix_, counts_), stack_(1) {
  std::vector<Ticks> urgency(graph.size());
  for (int task = 0; task < graph.size(); ++task) {
    urgency[task] = -graph.time[task] - graph.tail[task];
    patience_[task] = std::max<Ticks>(1, graph.time[task]);
    for (const Neighbour& child : graph.children[task]) {
      patience_[task] = std::max(patience_[task], child.delay);
    }
  }
  by_rank_ = sorted_by(graph, urgency);
  const std::vector<int> classes = twin_classes(graph);
  std::vector<int> last_of_class(graph.size(), none);
  for (const int task : by_rank_) {
    earlier_twin_[task] = std::exchange(last_of_class[classes[task]], task);
  }
}

std::int64_t StartOrderSearch::step(Scoreboard& board) {
  const Ticks target = board.target();
  Choices& choices = stack_.back();
  const bool is_alive = prefix_.reach() <= target;
  if (is_alive && choices.next < choices.count) {
    descend(choices.moves[choices.next++], board, target);
  } else if (is_alive && choices.has_more) {
    refill(choices, target);
  } else {
    stack_.pop_back();
    if (stack_.empty()) {
      board.raise_bound(target + 1);
    } else {
      prefix_.pop();
    }
    return 20;
  }
  const std::int64_t left = graph_.extent() * (graph_.size() - prefix_.size()) / graph_.size();
  return 100 + 8 * graph_.size() + left * (6 + 2 * prefix_.width());
}

void StartOrderSearch::refill(Choices& choices, Ticks target) {
  const Move after = choices.count > 0 ? choices.moves.back() : Move{};
  choices = {.has_more = false};
  if (outlook_.update(target)) {
    list_moves(choices, after);
  }
}

void StartOrderSearch::descend(const Move& move, Scoreboard& board, Ticks target) {
  prefix_.push(by_rank_[move.rank], move.processor, move.start);
  if (prefix_.size() == graph_.size()) {
    Plan plan = prefix_.plan();
    plan.makespan = prefix_.reach();
    board.offer(graph_, plan);
  } else if (prefix_.reach() <= target && outlook_.update(target) &&
             !fired(seen_.repeats(outlook_.state(), move.start), counts_.seen_state)) {
    const Move after{move.start, move.rank, graph_.processors};
    list_moves(stack_.emplace_back(), after);
    return;
  }
  prefix_.pop();
}

void StartOrderSearch::list_moves(Choices& choices, const Move& after) {
  candidates_.clear();
  Ticks too_late = never;
  for (int rank = 0; rank < graph_.size(); ++rank) {
    const int task = by_rank_[rank];
    const int twin = earlier_twin_[task];
    if (!prefix_.is_ready(task) || fired(twin != none && !prefix_.has(twin), counts_.twin_tasks)) {
      continue;
    }
    const Arrivals arrivals(graph_, prefix_.plan(), task);
    for (int processor = 0; processor < prefix_.width(); ++processor) {
      const Ticks free = graph_.time[task] > 0 ? prefix_.free(processor) : 0;
      const Move move{std::max(arrivals.on(processor), free), rank, processor};
      too_late = std::min(too_late, move.start + patience_[task]);
      if (move > after && move.start >= outlook_.earliest(task, processor)) {
        candidates_.push_back(move);
      }
    }
  }
  std::erase_if(candidates_, [&](const Move& move) {
    return fired(move.start >= too_late, counts_.needless_wait) ||
           fired(outlook_.has_earlier_twin(move.processor), counts_.twin_processors);
  });
  const auto kept = std::ranges::partial_sort_copy(candidates_, choices.moves).out;
  choices.count = static_cast<int>(kept - choices.moves.begin());
  choices.has_more = candidates_.size() > choices.moves.size();
}

} // namespace tercet::identical
