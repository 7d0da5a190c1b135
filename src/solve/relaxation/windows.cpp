#include "solve/relaxation/windows.hpp"

#include <algorithm>

namespace tercet::relaxation {

Windows::Windows(const compile::Index& index)
    : index_(index), blocks_(index.blocks), hops_(index), is_stale_(index.activity_count()),
      floors_(index.activity_count()), by_site_(blocks_.most_classes()), visits_(by_site_.size()) {}

/// The soonest that a copy with these picks has the data of all copies of each neighbour.
template <Direction Way>
double Windows::soonest(const Node& node, int activity, const Pair& picks) {
  const auto links = index_.links(activity, opposite(Way));
  double ready = 0;
  for (auto link = links.begin(); link != links.end(); ++link) {
    const compile::Index::Link& one = *link;
    const compile::Index::Link& twin =
        link + 1 != links.end() && link[1].block == one.block ? *++link : one;
    const double* one_delay = one.delay.values + one.delay.offset(0, picks);
    const double* twin_delay = twin.delay.values + twin.delay.offset(0, picks);
    double least = unlimited;
    for (const Candidate& far : node.of(one.block)) {
      const auto& lengths = blocks_.mode(far.mode).lengths;
      least = std::min(least, std::max(far.margins[Way][one.side] + lengths[one.side] +
                                           one_delay[one.delay.offset(1, far.picks)],
                                       far.margins[Way][twin.side] + lengths[twin.side] +
                                           twin_delay[twin.delay.offset(1, far.picks)]));
    }
    ready = std::max(ready, least);
    work_ += 8 + 4 * node.count(one.block);
  }
  return ready;
}

template <Direction Way> void Windows::pull(Node& node, int activity) {
  const auto [block, side, lines, is_coarse] = index_.seat_of(activity);
  const bool is_second = side == (Way == forward ? 1 : 0);
  ++visit_;
  for (Candidate& candidate : node.of(block)) {
    const Blocks::Mode& mode = blocks_.mode(candidate.mode);
    const int site = mode.sites[side];
    if (std::exchange(visits_[site], visit_) != visit_) {
      by_site_[site] = soonest<Way>(node, activity, candidate.picks);
    }
    const double margin =
        is_second && mode.is_in_turn
            ? std::max(by_site_[site], candidate.margins[Way][1 - side] + mode.lengths[1 - side])
            : by_site_[site];
    if (margin > candidate.margins[Way][side]) {
      candidate.margins[Way][side] = margin;
      node.has_moved[Way][activity] = 1;
    }
  }
  work_ += 10 + 4 * node.count(block);
}

template <Direction Way> void Windows::sweep(Node& node) {
  const int count = index_.activity_count();
  for (int step = 0; step < count; ++step) {
    const int activity = Way == forward ? step : count - 1 - step;
    if (std::exchange(is_stale_[activity], 0) != 0) {
      pull<Way>(node, activity);
    }
    if (std::exchange(node.has_moved[Way][activity], 0) != 0 && index_.is_copy(activity)) {
      for (const compile::Index::Link& link : index_.links(activity, Way)) {
        is_stale_[link.activity] = 1;
      }
      const Pair& both = blocks_[index_.seat_of(activity).block].activities;
      if (both[1] != absent && activity == both[Way]) {
        is_stale_[both[1 - Way]] = 1;
      }
    }
  }
  work_ += 2 * count;
}

bool Windows::raise(Node& node, int copy, Direction way, double margin, compile::Condition when) {
  const Blocks::Axis& seat = index_.seat_of(copy);
  bool has_risen = false;
  for (Candidate& candidate : node.of(seat.block)) {
    if (margin > candidate.margins[way][seat.side] &&
        blocks_.axis(when.choice).line(candidate.picks) == when.option) {
      candidate.margins[way][seat.side] = margin;
      node.has_moved[way][copy] = 1;
      has_risen = true;
    }
  }
  return has_risen;
}

/// An ordered hop is sure to exist, so its floor holds up its receivers, or its sender.
bool Windows::follow_orders(Node& node, Direction way) {
  bool has_risen = false;
  for (const Order& order : node.orders) {
    const int source = way == forward ? order.before : order.after;
    const int target = way == forward ? order.after : order.before;
    double reach = unlimited;
    if (index_.is_copy(source)) {
      const Blocks::Axis& seat = index_.seat_of(source);
      for (const Candidate& candidate : node.of(seat.block)) {
        reach = std::min(reach, candidate.margins[way][seat.side] +
                                    blocks_.mode(candidate.mode).lengths[seat.side]);
      }
    } else {
      const Window window = hops_.window(node, source);
      reach = std::max(window.margin(way), floors_[source]) + window.length;
    }
    reach += order.delay(index_.network);
    work_ += index_.is_copy(source) ? 20 : 200;
    if (index_.is_copy(target)) {
      has_risen = raise(node, target, way, reach) || has_risen;
    } else if (reach > floors_[target]) {
      floors_[target] = reach;
      has_risen = true;
      reach += hops_.window(node, target).length;
      reach += hops_.least_way(way);
      const compile::Message& message = hops_.message_of(target);
      if (way == backward) {
        raise(node, hops_.sender_of(target), way, reach);
        continue;
      }
      for (const int lag : index_.lags_out_of(message.end_hop - 1)) {
        raise(node, index_.network.lags[lag].to, way, reach, index_.network.lags[lag].when);
      }
    }
  }
  return has_risen;
}

void Windows::update(Node& node) {
  for (const Direction way : {forward, backward}) {
    // Orders may form a cycle that is too long, so the rounds are limited.
    bool is_done = false;
    for (auto rounds = std::ssize(node.orders) + 2; !is_done; --rounds) {
      way == forward ? sweep<forward>(node) : sweep<backward>(node);
      is_done = rounds == 0 || !follow_orders(node, way);
    }
    for (const Order& order : node.orders) {
      floors_[order.before] = floors_[order.after] = 0;
    }
  }
  constexpr double rounding = 1 + 1e-14;
  for (int block = 0; block < blocks_.size(); ++block) {
    const int first = blocks_[block].activities[0];
    const double deadline = first == absent ? unlimited : index_.network.activities[first].deadline;
    double least = unlimited;
    for (Candidate& candidate : node.of(block)) {
      const Blocks::Mode& mode = blocks_.mode(candidate.mode);
      const double through = candidate.through(mode);
      least = std::min(least, through);
      if (through > rounding * node.latency.high ||
          std::max(candidate.head(0) + mode.lengths[0], candidate.head(1) + mode.lengths[1]) >
              rounding * deadline) {
        candidate.bound = unlimited;
      }
    }
    node.latency.low = std::max(node.latency.low, least);
  }
  work_ += 4 * std::ssize(node.candidates);
}

Window Windows::of_use(const Node& node, const compile::Use& use, int site) {
  if (!index_.is_copy(use.activity)) {
    work_ += 100;
    return hops_.window(node, use.activity, use.when);
  }
  const Blocks::Axis& seat = index_.seat_of(use.activity);
  const Blocks::Axis& when = blocks_.axis(use.when.choice);
  Window window;
  for (const Candidate& candidate : node.of(seat.block)) {
    const Blocks::Mode& mode = blocks_.mode(candidate.mode);
    if (when.is_coarse ? when.line(candidate.picks) == use.when.option
                       : mode.sites[seat.side] == site) {
      window.include(
          {candidate.head(seat.side), mode.lengths[seat.side], candidate.tail(seat.side)});
    }
  }
  work_ += 5 + 3 * node.count(seat.block);
  return window;
}

} // namespace tercet::relaxation
