#pragma once

#include "solve/relaxation/node.hpp"

namespace tercet::relaxation {

/// The least time before an activity, its least length, and the least time after it.
struct Window {
  double head = unlimited;
  double length = unlimited;
  double tail = unlimited;

  void include(const Window& other) {
    *this = {std::min(head, other.head), std::min(length, other.length),
             std::min(tail, other.tail)};
  }
  [[nodiscard]] double margin(Direction way) const { return way == forward ? head : tail; }
};

/// The windows of hops. A hop has none of its own: it follows from those of its sender and its
/// receivers, for each route that it may be part of.
class HopWindows {
public:
  explicit HopWindows(const compile::Index& index);

  [[nodiscard]] const compile::Message& message_of(int hop) const { return *hops_[hop].message; }
  [[nodiscard]] int sender_of(int hop) const {
    return index_.network.slots[message_of(hop).sender.number()].activity;
  }
  /// Over the routes on which the hop meets the condition. With none, it need only take time.
  Window window(const Node& node, int hop, compile::Condition when = {});
  /// The least time from the hop's end to the arrival for `forward`, or from the sender's end to
  /// its start for `backward`, over the routes of the last call of `window`.
  [[nodiscard]] double least_way(Direction way) const { return least_ways_[way]; }

private:
  /// A hop on the route between one origin and one destination.
  struct Leg {
    Pair ends{};
    int medium = 0; ///< The option of the choice that its uses rest on.
    double before = 0;
    double length = 0;
    double after = 0;
  };
  struct Hop {
    const compile::Message* message = nullptr;
    std::vector<Leg> legs;
  };

  void add_legs(const compile::Message& message, compile::Picks& picks);
  void find_ends(const Node& node, const compile::Message& message);

  const compile::Index& index_;
  std::vector<Hop> hops_; ///< By activity.
  /// By option of the origin: the sender's soonest end. Of the destination: the least time that is
  /// left at the arrival.
  std::array<std::vector<double>, 2> ends_;
  std::array<double, 2> least_ways_{};
};

} // namespace tercet::relaxation
