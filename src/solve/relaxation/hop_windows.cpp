#include "solve/relaxation/hop_windows.hpp"

#include <algorithm>

namespace tercet::relaxation {

HopWindows::HopWindows(const compile::Index& index)
    : index_(index), hops_(index.network.messages.empty() ? 0 : index.activity_count()) {
  compile::Picks picks(hops_.empty() ? 0 : index.network.choices.size());
  for (const compile::Message& message : index.network.messages) {
    for (int from = 0; from < index.network.choices[message.origin].size(); ++from) {
      for (int to = 0; to < index.network.choices[message.destination].size(); ++to) {
        picks[message.origin] = from;
        picks[message.destination] = to;
        add_legs(message, picks);
      }
    }
  }
}

void HopWindows::add_legs(const compile::Message& message, compile::Picks& picks) {
  const compile::Network& network = index_.network;
  const auto delay_after = [&](int hop) {
    return network.lags[index_.lags_out_of(hop).front()].delay.at(picks);
  };
  double whole = 0;
  for (int hop = message.first_hop; hop < message.end_hop; ++hop) {
    whole += network.activities[hop].length.at(picks) + delay_after(hop);
  }
  double before = 0;
  for (int hop = message.first_hop; hop < message.end_hop; ++hop) {
    const double length = network.activities[hop].length.at(picks);
    hops_[hop].message = &message;
    if (const auto conditions = index_.conditions_of(hop); length > 0 && !conditions.empty()) {
      constexpr double below_rounding = 1 - 1e-15;
      hops_[hop].legs.push_back({{picks[message.origin], picks[message.destination]},
                                 static_cast<int>(network.choices[conditions[0]].source.at(picks)),
                                 before,
                                 length,
                                 std::max(0.0, below_rounding * whole - before - length)});
    }
    before += length + delay_after(hop);
  }
}

void HopWindows::find_ends(const Node& node, const compile::Message& message) {
  const Blocks& blocks = index_.blocks;
  const auto reach = [&](const Candidate& candidate, int side, Direction way) {
    return candidate.margins[way][side] + blocks.mode(candidate.mode).lengths[side];
  };
  const Blocks::Axis& origin = blocks.axis(message.origin);
  ends_[0].assign(index_.network.choices[message.origin].size(), unlimited);
  const Blocks::Axis& sender = index_.seat_of(sender_of(message.first_hop));
  for (const Candidate& candidate : node.of(sender.block)) {
    double& end = ends_[0][origin.line(candidate.picks)];
    end = std::min(end, reach(candidate, sender.side, forward));
  }

  // Any receiver may be the one that the message is for, and those that surely get it all are.
  const Blocks::Axis& destination = blocks.axis(message.destination);
  ends_[1].assign(index_.network.choices[message.destination].size(), unlimited);
  double any = unlimited;
  double all = 0;
  for (const int number : index_.lags_out_of(message.end_hop - 1)) {
    const compile::Lag& lag = index_.network.lags[number];
    const Blocks::Axis& seat = index_.seat_of(lag.to);
    const Blocks::Axis& when = blocks.axis(lag.when.choice);
    double least = unlimited;
    bool is_sure = true;
    for (const Candidate& candidate : node.of(seat.block)) {
      const bool gets_it = when.line(candidate.picks) == lag.when.option;
      is_sure = is_sure && gets_it;
      if (gets_it) {
        least = std::min(least, reach(candidate, seat.side, backward));
      }
      if (gets_it && destination.block == seat.block) {
        double& end = ends_[1][destination.line(candidate.picks)];
        end = std::min(end, reach(candidate, seat.side, backward));
      }
    }
    any = destination.block == seat.block ? any : std::min(any, least);
    all = is_sure ? std::max(all, least) : all;
  }
  if (any != unlimited && destination.block == absent) {
    ends_[1][0] = std::max(any, all);
  } else if (any != unlimited) {
    for (const Candidate& candidate : node.of(destination.block)) {
      ends_[1][destination.line(candidate.picks)] = std::max(any, all);
    }
  }
}

Window HopWindows::window(const Node& node, int hop, compile::Condition when) {
  find_ends(node, message_of(hop));
  Window window;
  least_ways_ = {unlimited, unlimited};
  for (const Leg& leg : hops_[hop].legs) {
    const Window own{ends_[0][leg.ends[0]] + leg.before, leg.length,
                     leg.after + ends_[1][leg.ends[1]]};
    if (own.head + own.tail != unlimited &&
        (when.choice == compile::no_choice || leg.medium == when.option)) {
      window.include(own);
      least_ways_ = {std::min(least_ways_[forward], leg.after),
                     std::min(least_ways_[backward], leg.before)};
    }
  }
  return window;
}

} // namespace tercet::relaxation
