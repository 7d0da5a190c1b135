#include "solve/local/critical_moves.hpp"

#include <algorithm>
#include <cmath>

namespace tercet::local {

using compile::backward;
using compile::forward;

bool CriticalMoves::suits(const compile::Index& index) {
  const compile::Network& network = index.network;
  return index.blocks.size() == index.activity_count() && network.messages.empty() &&
         network.period == unlimited && network.overruns == 0 && network.budgets.empty() &&
         network.slots.size() == 2 * network.activities.size() &&
         std::ranges::all_of(network.activities, [](const compile::Activity& activity) {
           return activity.deadline == unlimited;
         });
}

CriticalMoves::CriticalMoves(const compile::Index& index, const Parameters& parameters, Walk& walk,
                             const Bottlenecks& bottlenecks, Random& random)
    : index_(index), blocks_(index.blocks), parameters_(parameters), walk_(walk),
      times_(walk.scheduler()), bottlenecks_(bottlenecks), rests_(bottlenecks.rests),
      random_(random),
      has_costs_(index.network.objective.least() != index.network.objective.greatest() ||
                 !index.network.bans.empty()),
      banned_until_(blocks_.mode(blocks_.mode_count() - 1).end_option), marked_(blocks_.size()),
      margins_(blocks_.size()) {}

void CriticalMoves::begin(int shakes, double per_second_late) {
  shake_until_ = step_ + shakes;
  tenure_ = parameters_.tabu_tenure * std::exp2(random_.uniform(-1, 1));
  thrift_ = parameters_.tabu_thrift * index_.network.objective.per_second * random_.unit();
  penalty_ = plain_penalty_ = per_second_late;
  record_ = unlimited;
}

double CriticalMoves::score(double cost, double latency) const {
  const double deadline = index_.network.deadline;
  return cost + index_.network.objective.per_second * latency +
         (latency > deadline ? penalty_ * (latency - deadline) : 0);
}

double CriticalMoves::cost_with(int block, int option) const {
  const Blocks::Option& own = blocks_.option(option);
  double cost = own.cost;
  for (const compile::Direction way : {forward, backward}) {
    for (const Blocks::Neighbour& far : blocks_.neighbours(block, way)) {
      const Pair& picks = blocks_.option(walk_.option(far.block)).picks;
      for (const compile::View& view : blocks_.edges()[far.edge].costs) {
        cost += way == forward ? view.at(own.picks, picks) : view.at(picks, own.picks);
      }
    }
  }
  return cost;
}

inline double CriticalMoves::margin(int activity, const Pair& picks, compile::Direction way) const {
  double margin = way == backward ? index_.network.activities[activity].release : 0;
  for (const compile::Index::Link& link : index_.links(activity, way)) {
    margin =
        std::max(margin, (way == backward ? times_.end(link.activity) : rests_[link.activity]) +
                             link.delay.at(picks, blocks_.option(walk_.option(link.block)).picks));
  }
  return margin;
}

inline int CriticalMoves::beside(int activity, int places) const {
  const int lane = times_.lane_of(activity);
  const int rank = bottlenecks_.ranks[activity] + places;
  return lane == absent || rank < 0 || rank >= std::ssize(times_.lane(lane).bookings())
             ? absent
             : times_.lane(lane).bookings()[rank].activity;
}

/// A banned move is taken if it promises a record, or if all are banned.
void CriticalMoves::consider(Move move) {
  move.ties = ++any_.ties;
  any_ = random_.unit() * move.ties < 1 ? move : any_;
  if (banned_until_[move.option] > step_ && move.score >= record_) {
    return;
  }
  move.score += thrift_ * (blocks_.mode(blocks_.mode_of(move.option)).lengths[0] -
                           walk_.mode(move.block).lengths[0]);
  move.ties = move.score == best_.score ? ++best_.ties : 1;
  if (move.score <= best_.score && random_.unit() * move.ties < 1) {
    best_ = move;
  }
}

/// To each lane of the option, between what may be its ancestors and what may be its descendants
/// (Mastrolilli and Gambardella).
void CriticalMoves::weigh_transfer(Move move, double cost, double floor) {
  constexpr int most_lanes = 8;
  const int task = move.block;
  const Pair& picks = blocks_.option(move.option).picks;
  const double length = blocks_.mode(blocks_.mode_of(move.option)).lengths[0];
  const double ready = margin(task, picks, backward);
  const double onward = margin(task, picks, forward);
  work_ += 15 + 4 * std::ssize(index_.links(task, forward)) +
           4 * std::ssize(index_.links(task, backward));
  if (score(cost, ready + length + onward) + thrift_ * (length - walk_.mode(task).lengths[0]) >
      best_.score) {
    return;
  }
  const auto [first, end] = times_.lanes_for(task, picks[0]);
  double shortest = first == end && move.option != times_.option_taken(task)
                        ? ready + length + onward
                        : unlimited;
  for (int lane = first; lane < std::min(end, first + most_lanes); ++lane) {
    const std::vector<Lane::Booking>& bookings = times_.lane(lane).bookings();
    auto next = std::ranges::partition_point(bookings, [&](const Lane::Booking& other) {
      return other.end <= ready && rests_[other.activity] > onward;
    });
    for (; lane != times_.lane_of(task); ++next) {
      const int after = next == bookings.begin() ? absent : next[-1].activity;
      const int before = next == bookings.end() ? absent : next->activity;
      const double start = std::max(ready, end_of(after));
      const double through = start + length + std::max(onward, rest_of(before));
      if (through < shortest || (through == shortest && random_.below(2) == 0)) {
        shortest = through;
        move.after = after;
        move.before = before;
      }
      work_ += 8;
      if (rest_of(before) <= onward || start + length + onward >= shortest) {
        break;
      }
    }
  }
  if (shortest != unlimited) {
    move.score = score(cost, std::max(shortest, floor));
    consider(move);
  }
}

/// On its own lane, past each of the critical tasks that follow it without a break, and likewise
/// back.
void CriticalMoves::weigh_shifts(int block) {
  const double length = walk_.mode(block).lengths[0];
  for (const compile::Direction way : {forward, backward}) {
    const int step = way == forward ? 1 : -1;
    const auto behind = [&](int activity) {
      return way == forward ? end_of(activity) : rest_of(activity);
    };
    const auto ahead = [&](int activity) {
      return way == forward ? rest_of(activity) : end_of(activity);
    };
    double free = behind(beside(block, -step));
    double passed = 0;
    for (int other = beside(block, step);
         other != absent && marked_[other] == step_ && ahead(other) > margins_[block][way];
         other = beside(other, step)) {
      free = std::max(free, margins_[other][1 - way]) + walk_.mode(other).lengths[0];
      passed = std::max(passed, free + margins_[other][way]);
      const double latency =
          std::max(passed, std::max(free, margins_[block][1 - way]) + length +
                               std::max(margins_[block][way], ahead(beside(other, step))));
      if (std::abs(latency - walk_.latency()) > 1e-12 * latency) {
        consider({block, times_.option_taken(block), way == forward ? other : absent,
                  way == forward ? absent : other, score(walk_.cost(), latency)});
      }
      work_ += 20;
    }
  }
}

/// Off the critical path, only a move that costs less can help.
void CriticalMoves::weigh_moves(int block, bool is_critical) {
  const int own = times_.option_taken(block);
  const double floor =
      is_critical ? end_of(beside(block, -1)) + rest_of(beside(block, 1)) : walk_.latency();
  const double others = walk_.cost() - (has_costs_ ? cost_with(block, own) : 0);
  const int first = blocks_.mode(blocks_[block].first_mode).first_option;
  const int end = blocks_.mode(blocks_[block].end_mode - 1).end_option;
  for (int option = first; option < end; ++option) {
    const double cost = others + (has_costs_ ? cost_with(block, option) : 0);
    const double longer =
        blocks_.mode(blocks_.mode_of(option)).lengths[0] - walk_.mode(block).lengths[0];
    if (cost < unlimited &&
        (is_critical || !is_pressed_ || (option != own && cost < walk_.cost())) &&
        score(cost, floor) + thrift_ * longer <= best_.score &&
        (option != own || times_.lanes_for(block, blocks_.option(own).picks[0])[1] >
                              times_.lanes_for(block, blocks_.option(own).picks[0])[0] + 1)) {
      weigh_transfer({block, option}, cost, floor);
    }
  }
  work_ += 30 + (end - first) * (has_costs_ ? 8 + 4 * blocks_.degree(block) : 4);
  if (is_critical) {
    weigh_shifts(block);
  }
}

void CriticalMoves::step() {
  ++step_;
  best_ = any_ = {};
  const bool is_late = walk_.latency() > index_.network.deadline;
  // The penalty swings, so that the search keeps crossing the deadline.
  penalty_ = std::clamp(penalty_ * (is_late ? parameters_.tabu_swing : 1 / parameters_.tabu_swing),
                        1e-2 * plain_penalty_, 1e3 * plain_penalty_);
  record_ = is_late ? record_ : std::min(record_, score(walk_.cost(), walk_.latency()));
  is_pressed_ = index_.network.objective.per_second > 0 || is_late;
  const std::span<const int> path =
      is_pressed_ ? bottlenecks_.critical_path : std::span<const int>();
  for (const int task : path) {
    const Pair& picks = blocks_.option(walk_.option(task)).picks;
    marked_[task] = step_;
    margins_[task] = {margin(task, picks, forward), margin(task, picks, backward)};
  }
  for (int task = 0; task < blocks_.size() && has_costs_; ++task) {
    if (marked_[task] != step_) {
      weigh_moves(task, false);
    }
  }
  for (const int task : path) {
    weigh_moves(task, true);
  }
  const bool is_random =
      best_.block == absent || step_ < shake_until_ || random_.chance(parameters_.tabu_noise);
  const Move& move = is_random ? any_ : best_;
  if (move.block == absent) {
    return;
  }
  const auto reach = static_cast<double>(std::ssize(path) + blocks_[move.block].end_mode -
                                         blocks_[move.block].first_mode);
  banned_until_[times_.option_taken(move.block)] =
      step_ + 2 + static_cast<std::int64_t>(tenure_ * reach * random_.uniform(0.5, 1.5));
  walk_.take(move.block, move.option);
  if (move.after != absent && walk_.place(move.after) > walk_.place(move.block)) {
    walk_.move(move.block, walk_.place(move.after));
  }
  if (move.before != absent && walk_.place(move.before) < walk_.place(move.block)) {
    walk_.move(move.block, walk_.place(move.before));
  }
}

} // namespace tercet::local
