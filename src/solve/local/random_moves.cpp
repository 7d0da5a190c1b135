#include "solve/local/random_moves.hpp"

#include <algorithm>
#include <cmath>

namespace tercet::local {

using compile::backward;
using compile::forward;

RandomMoves::RandomMoves(const compile::Index& index, Walk& walk, const Bottlenecks& bottlenecks,
                         Random& random)
    : index_(index), blocks_(index.blocks), walk_(walk), bottlenecks_(bottlenecks), random_(random),
      offers_(blocks_.size()), shapes_(index), seen_(blocks_.size()) {
  for (int block = 0; block < blocks_.size(); ++block) {
    const auto& [roots, activities, first_mode, end_mode] = blocks_[block];
    for (int mode = first_mode; mode < end_mode; ++mode) {
      offers_[block].push_back({mode});
    }
    if (activities[0] == absent && !index.network.choices[roots[0]].is_derived()) {
      switches_.push_back(block);
    } else if (activities[0] != absent &&
               blocks_.mode(end_mode - 1).end_option > blocks_.mode(first_mode).first_option + 1) {
      movable_.push_back(block);
    }
  }
  for (int kind = movable_.empty() ? reorder : branch; kind < kind_count; ++kind) {
    const int largest =
        kind == other ? 1 : (kind == reorder || kind == mirror ? 16 : 2 * blocks_.size());
    for (int size = kind == branch || kind == exchange || kind >= reorder ? 1 : 4; size <= largest;
         size *= 4) {
      arms_.push_back({static_cast<Kind>(kind), size, 0, 0, 1.0 * std::ssize(arms_) + 1});
    }
  }
}

void RandomMoves::follow(std::shared_ptr<const relaxation::Root::State> advice) {
  if (advice == advice_) {
    return;
  }
  advice_ = std::move(advice);
  for (int block = 0; block < blocks_.size(); ++block) {
    offers_[block].clear();
    for (const relaxation::Candidate& candidate : advice_->node.of(block)) {
      offers_[block].push_back({candidate.mode, candidate.bound});
    }
  }
}

void RandomMoves::find_cuts() {
  cuts_.clear();
  for (int block = 0; block < blocks_.size(); ++block) {
    if (const int activity = blocks_[block].activities[0]; activity != absent) {
      for (const compile::Index::Link& link : index_.links(activity, forward)) {
        if (link.side == 0 && walk_.mode(link.block).sites != walk_.mode(block).sites) {
          cuts_.push_back({block, link.block});
        }
      }
    }
  }
}

/// Whether the mode agrees with the switches.
bool RandomMoves::is_allowed(int block, int mode) const {
  const Pair& picks = blocks_.option(blocks_.mode(mode).first_option).picks;
  for (const compile::Direction way : {forward, backward}) {
    for (const Blocks::Neighbour& far : switches_.empty() ? std::span<const Blocks::Neighbour>()
                                                          : blocks_.neighbours(block, way)) {
      const Pair& set = blocks_.option(walk_.option(far.block)).picks;
      for (const compile::View& view : blocks_.edges()[far.edge].costs) {
        if (std::ranges::count(switches_, far.block) > 0 &&
            (way == forward ? view.at(picks, set) : view.at(set, picks)) == unlimited) {
          return false;
        }
      }
    }
  }
  return true;
}

int RandomMoves::draw_task() {
  if (!bottlenecks_.critical_path.empty() && random_.chance(0.3)) {
    const int block = block_of(random_.pick(bottlenecks_.critical_path));
    if (block != absent && offers_[block].size() > 1) {
      return block;
    }
  }
  return random_.pick(movable_);
}

/// Either a cut moves, or a task opens a new place.
RandomMoves::Seed RandomMoves::draw_seed() {
  if (!cuts_.empty() && random_.chance(0.5)) {
    const Pair cut = random_.pick(cuts_);
    const int end = random_.below(2);
    const Seed seed{cut.at(end), walk_.mode(cut.at(end)).sites, walk_.mode(cut.at(1 - end)).sites,
                    random_.chance(0.3) ? 3 : 2 - end};
    if (seed.from != seed.to && send(seed.block, seed.to)) {
      return seed;
    }
  }
  const int block = draw_task();
  const Pair from = walk_.mode(block).sites;
  Offer offer = random_.pick(offers_[block]);
  for (int tries = 0; tries < 3; ++tries) {
    const Offer rival = random_.pick(offers_[block]);
    const bool is_useless =
        &blocks_.mode(offer.mode) == &walk_.mode(block) || !is_allowed(block, offer.mode);
    offer = is_useless || (tries == 0 && offers_[block].size() > 4 && rival.bound < offer.bound)
                ? rival
                : offer;
  }
  take(block, blocks_.mode(offer.mode).first_option);
  return {block, from, blocks_.mode(offer.mode).sites, random_.between(1, 3)};
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as satellites have satellites.
void RandomMoves::take(int block, int option) {
  const Pair from = walk_.mode(block).sites;
  walk_.take(block, option);
  moved_.push_back(block);
  for (const int satellite :
       has_retinue_ ? std::span<const int>(shapes_.satellites[block]) : std::span<const int>()) {
    if (shares_site(satellite, from)) {
      send(satellite, walk_.mode(block).sites);
    }
  }
}

/// Gives the block its most promising mode on no other sites than these, if it has one.
// NOLINTNEXTLINE(misc-no-recursion)
bool RandomMoves::send(int block, const Pair& sites) {
  std::pair best(unlimited, absent);
  for (const auto& [number, bound] : offers_[block]) {
    const Blocks::Mode& mode = blocks_.mode(number);
    if (std::ranges::count(sites, mode.sites[0]) > 0 &&
        std::ranges::count(sites, mode.sites[1]) > 0 && is_allowed(block, number)) {
      const double cost = blocks_.option(mode.first_option).cost;
      const double length = std::max(mode.lengths[0], mode.lengths[1]);
      best = std::min(best,
                      {per_second_ < 0 ? bound : cost + per_second_ * length, mode.first_option});
    }
  }
  if (best.second != absent) {
    take(block, best.second);
  }
  return best.second != absent;
}

/// Breadth first along the arcs, through the blocks that `joins` accepts.
template <class Joins> void RandomMoves::grow(const Seed& seed, int size, Joins joins) {
  group_.assign(1, seed.block);
  seen_[seed.block] = ++growths_;
  for (std::size_t next = 0; next < group_.size(); ++next) {
    for (const compile::Direction way : {forward, backward}) {
      const auto links = index_.links(blocks_[group_[next]].activities[0], way);
      const std::size_t first = links.size() > 1 ? random_.below(links.size()) : 0;
      for (std::size_t at = 0;
           at < links.size() && (seed.ways >> way & 1) != 0 && std::ssize(group_) < size; ++at) {
        const int block = links[(first + at) % links.size()].block;
        if (std::exchange(seen_[block], growths_) != growths_ && joins(block)) {
          group_.push_back(block);
        }
      }
    }
  }
}

/// Neighbours that shared the seed's site follow it, so that no transfer comes between.
void RandomMoves::move_branch(const Seed& seed, int size) {
  grow(seed, size,
       [&](int block) { return shares_site(block, seed.from) && send(block, seed.to); });
}

/// The tasks next in the list that shared its site follow it. Those on its new site may go back.
void RandomMoves::move_stretch(const Seed& seed, int size, bool swaps) {
  const int step = (seed.ways & 1) != 0 ? 1 : -1;
  const std::vector<int>& list = walk_.list();
  for (int at = walk_.place(blocks_[seed.block].activities[0]) + step;
       size > 1 && at >= 0 && at < std::ssize(list); at += step) {
    if (const int block = block_of(list[at]);
        block != absent && !(has_retinue_ && shapes_.hosts[block] != block)) {
      const bool leaves = shares_site(block, seed.from);
      size -= leaves ? 1 : 0;
      if (leaves || (swaps && shares_site(block, seed.to))) {
        send(block, leaves ? seed.to : seed.from);
      }
    }
  }
}

/// A branch moves, and another from the site that it has come to takes the one that it has left.
void RandomMoves::give_way(const Seed& seed, int size) {
  constexpr int most_tries = 30;
  move_branch(seed, size);
  const std::int64_t moved = growths_;
  const int place = walk_.place(blocks_[seed.block].activities[0]);
  const int count = static_cast<int>(walk_.list().size());
  const int reach = random_.chance(0.5) ? count : most_tries;
  for (int tries = 0; tries < most_tries; ++tries) {
    const int block = block_of(walk_.list()[random_.between(std::max(0, place - reach),
                                                            std::min(count - 1, place + reach))]);
    if (block != absent && seen_[block] != moved && shares_site(block, seed.to) &&
        send(block, seed.from)) {
      move_branch({block, seed.to, seed.from, seed.ways}, size);
      return;
    }
  }
}

/// A part of the workflow, such as one camera's pipeline, is placed as the relaxation proposes.
void RandomMoves::borrow_branch(int size) {
  if (!advice_ || advice_->proposals.empty()) {
    return;
  }
  const std::vector<int>& proposal = advice_->proposals[random_.below(advice_->proposals.size())];
  const auto differs = [&](int block) {
    return &blocks_.mode(blocks_.mode_of(proposal[block])) != &walk_.mode(block);
  };
  int seed = draw_task();
  for (int tries = 0; tries < 10 && !differs(seed); ++tries) {
    seed = draw_task();
  }
  grow({.block = seed, .ways = 3}, size, differs);
  for (const int block : group_) {
    walk_.take(block, proposal[block]);
  }
}

/// Two parts of one shape, such as two cameras' pipelines, trade their modes and their times. Or
/// one takes the other's modes.
void RandomMoves::mirror_branch(int size) {
  const int first = draw_task();
  const int second = random_.pick(shapes_.lookalikes[shapes_.kinds[first]]);
  const bool trades = random_.chance(0.6);
  std::vector<Pair> pairs{{first, second}};
  seen_[first] = seen_[second] = ++growths_;
  keys_.clear();
  for (std::size_t next = 0; next < pairs.size() && first != second; ++next) {
    const auto [own, twin] = pairs[next];
    const auto counterpart = [&](int block, int model) {
      return blocks_
          .mode(blocks_[block].first_mode + blocks_.mode_of(walk_.option(model)) -
                blocks_[model].first_mode)
          .first_option;
    };
    const Pair options{counterpart(own, twin),
                       trades ? counterpart(twin, own) : walk_.option(twin)};
    walk_.take(own, options[0]);
    walk_.take(twin, options[1]);
    const Pair activities{blocks_[own].activities[0], blocks_[twin].activities[0]};
    keys_.insert(keys_.end(), {{activities[0], walk_.sorted_start(activities[1])},
                               {activities[1], walk_.sorted_start(activities[0])}});
    for (const compile::Direction way : {forward, backward}) {
      const std::array links{index_.links(activities[0], way), index_.links(activities[1], way)};
      for (std::size_t at = 0;
           at < std::min(links[0].size(), links[1].size()) && std::ssize(pairs) < size; ++at) {
        const Pair far{links[0][at].block, links[1][at].block};
        if (far[0] != far[1] && shapes_.kinds[far[0]] == shapes_.kinds[far[1]] &&
            seen_[far[0]] != growths_ && seen_[far[1]] != growths_) {
          seen_[far[0]] = seen_[far[1]] = growths_;
          pairs.push_back(far);
        }
      }
    }
  }
  if (trades && first != second) {
    walk_.rekey(keys_);
  }
}

/// What has moved gets the times that the others leave, or the others what it leaves.
void RandomMoves::shift_group() {
  const int last = static_cast<int>(walk_.list().size()) - 1;
  const auto place_of = [&](int block) { return walk_.place(blocks_[block].activities[0]); };
  if (random_.chance(0.5)) {
    const int block = std::ranges::min(moved_, {}, place_of);
    walk_.move(blocks_[block].activities[0], random_.between(place_of(block), last));
  } else {
    const int block = std::ranges::max(moved_, {}, place_of);
    walk_.move(blocks_[block].activities[0], random_.between(0, place_of(block)));
  }
}

/// Something that waited goes before what it waited for, or further. Or anything goes anywhere
/// near.
void RandomMoves::change_order(int size) {
  const int count = static_cast<int>(walk_.list().size());
  const int further = size == 1 ? 0 : random_.below(size * (1 + count / 40));
  if (bottlenecks_.waits.empty() || random_.chance(0.15)) {
    const int place = random_.below(count);
    walk_.move(walk_.list()[place],
               std::clamp(place + (random_.chance(0.5) ? 1 : -1) * (1 + further), 0, count - 1));
    return;
  }
  const auto slack = [&](const Pair& wait) {
    return -bottlenecks_.rests[wait[0]] - walk_.scheduler().start(wait[0]);
  };
  const auto [waiter, blocker] = std::ranges::min(random_.pick(bottlenecks_.waits),
                                                  random_.pick(bottlenecks_.waits), {}, slack);
  if (walk_.place(waiter) == absent || walk_.place(blocker) == absent) {
    return;
  }
  if (random_.chance(0.5)) {
    walk_.move(waiter, std::max(0, std::min(walk_.place(waiter), walk_.place(blocker)) - further));
  } else {
    walk_.move(blocker,
               std::min(count - 1, std::max(walk_.place(waiter), walk_.place(blocker)) + further));
  }
}

/// A switch changes, and the tasks follow. Or a task leaves the best cores of its mode to others.
void RandomMoves::change_option() {
  if (!switches_.empty() && random_.chance(0.2)) {
    const int block = random_.pick(switches_);
    walk_.take(block, blocks_.mode(random_.pick(offers_[block]).mode).first_option);
    for (const int task : movable_) {
      if (!is_allowed(task, blocks_.mode_of(walk_.option(task)))) {
        send(task, walk_.mode(task).sites);
      }
    }
  } else if (!movable_.empty()) {
    const int block = draw_task();
    const Blocks::Mode& mode = walk_.mode(block);
    const int count = mode.end_option - mode.first_option;
    const int option = mode.first_option + std::min(random_.below(count), random_.below(count));
    if (option == mode.first_option ||
        blocks_.option(option).cost > blocks_.option(option - 1).cost ||
        blocks_.option(option).usage > blocks_.option(option - 1).usage ||
        index_.network.period != unlimited) {
      walk_.take(block, option);
    }
  }
}

void RandomMoves::make_one() {
  arm_ = &*std::ranges::upper_bound(arms_.begin(), arms_.end() - 1,
                                    random_.unit() * arms_.back().weight, {}, &Arm::weight);
  const int size = random_.between(arm_->size / 4 + 1, arm_->size);
  const double rate = index_.network.objective.per_second;
  per_second_ = advice_ && random_.chance(0.5) ? -1 : std::max(rate, 1e-9) * random_.unit();
  has_retinue_ = random_.chance(size > 4 ? 0.9 : 0.5);
  moved_.clear();
  switch (arm_->kind) {
  case two_stretches:
    move_stretch(draw_seed(), random_.between(1, size), false);
    [[fallthrough]];
  case stretch:
    move_stretch(draw_seed(), size, random_.chance(0.25));
    break;
  case branch:
    move_branch(draw_seed(), size);
    break;
  case exchange:
    give_way(draw_seed(), size);
    break;
  case borrow:
    return borrow_branch(size);
  case mirror:
    return mirror_branch(arm_->size);
  case reorder:
    return change_order(arm_->size);
  default:
    return change_option();
  }
  if (!moved_.empty() && moved_.size() < 16 && random_.chance(0.3)) {
    shift_group();
  }
}

void RandomMoves::reward(double achieved, double work) {
  constexpr int moves_between_reviews = 256;
  constexpr double memory = 0.95;
  constexpr double even_share = 0.25;
  arm_->achieved += achieved;
  arm_->work += work;
  if (++moves_ % moves_between_reviews != 0) {
    return;
  }
  const auto yield = [&](const Arm& arm) { return (arm.achieved + 0.01) / (arm.work + work); };
  double total = 0;
  for (const Arm& arm : arms_) {
    total += yield(arm);
  }
  double sum = 0;
  for (Arm& arm : arms_) {
    arm.weight = sum +=
        even_share / static_cast<double>(arms_.size()) + (1 - even_share) * yield(arm) / total;
    arm.achieved *= memory;
    arm.work *= memory;
  }
}

} // namespace tercet::local
