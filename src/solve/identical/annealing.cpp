#include "solve/identical/annealing.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace tercet::identical {

std::int64_t Annealing::step(Scoreboard& board) {
  if (moves_left_ == 0) {
    restart(board);
  }
  if (target_ != board.target()) {
    target_ = board.target();
    evaluate(current_);
  }
  trial_.order = current_.order;
  trial_.plan.processor = current_.plan.processor;
  change(trial_);
  evaluate(trial_);
  board.offer(graph_, trial_.plan);
  const double temperature =
      first_temperature_ * static_cast<double>(moves_left_--) / static_cast<double>(run_length_);
  if (trial_.cost <= current_.cost - temperature * std::log(1 - random_.unit())) {
    std::swap(current_, trial_);
  }
  return 100 + 4 * graph_.extent();
}

void Annealing::restart(const Scoreboard& board) {
  current_.plan = board.plan(graph_);
  current_.order = sorted_by(graph_, current_.plan.start);
  target_ = board.target();
  evaluate(current_);
  const double mean_time =
      static_cast<double>(std::reduce(graph_.time.begin(), graph_.time.end())) / graph_.size();
  first_temperature_ = mean_time * std::exp(random_.uniform(-4, 0));
  moves_left_ = run_length_ = 20 * ++runs_ * graph_.size();
}

/// The makespan alone is flat almost everywhere, so every processor that ends late counts too.
void Annealing::evaluate(State& state) {
  left_shift(graph_, state.order, state.plan, free_);
  state.cost = static_cast<double>(state.plan.makespan);
  for (const Ticks end : free_) {
    state.cost += static_cast<double>(std::max<Ticks>(0, end - target_));
  }
}

void Annealing::change(State& state) {
  std::vector<int>& processor = state.plan.processor;
  const int position = random_.below(graph_.size());
  const int task = state.order[position];
  const double kind = random_.unit();
  if (kind < 0.3) {
    const int reach = random_.chance(0.5) ? 2 * graph_.processors : graph_.size();
    const int other = random_.between(std::max(0, position - reach),
                                      std::min(graph_.size() - 1, position + reach));
    std::swap(processor[task], processor[state.order[other]]);
  } else if (kind < 0.7) {
    processor[task] = processor_for(state.plan, task);
  } else if (kind < 0.8) { // Two processors exchange all that they do from here on.
    const int one = processor[task];
    const int other = processor_for(state.plan, task);
    for (int later = position; later < graph_.size(); ++later) {
      int& own = processor[state.order[later]];
      if (own == one || own == other) {
        own = one + other - own;
      }
    }
    return;
  }
  if (kind >= 0.8 || random_.chance(0.5)) {
    shift(state, position);
  }
}

/// Moves a task along the order, past none of its parents or children.
void Annealing::shift(State& state, int position) {
  std::vector<int>& order = state.order;
  const int direction = random_.chance(0.5) ? 1 : -1;
  const auto barriers = (direction > 0 ? graph_.children : graph_.parents)[order[position]];
  constexpr int farthest = 64;
  for (int steps = random_.between(1, std::min(graph_.size(), farthest)); steps > 0; --steps) {
    const int next = position + direction;
    if (next < 0 || next == graph_.size() ||
        std::ranges::find(barriers, order[next], &Neighbour::task) != barriers.end()) {
      break;
    }
    std::swap(order[position], order[next]);
    position = next;
  }
}

/// That of a parent or a child, or any.
int Annealing::processor_for(const Plan& plan, int task) {
  const auto neighbours = (random_.chance(0.5) ? graph_.parents : graph_.children)[task];
  if (!neighbours.empty()) {
    const int processor = plan.processor[random_.pick(neighbours).task];
    if (processor != plan.processor[task]) {
      return processor;
    }
  }
  return random_.below(graph_.processors);
}

} // namespace tercet::identical
