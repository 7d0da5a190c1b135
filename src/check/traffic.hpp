#pragma once

#include "check/listing.hpp"

#include <vector>

namespace tercet::checking {

/// One link of a transfer's route, and when it is used.
struct Leg {
  const Hop* link = nullptr;
  const Listed* sender = nullptr;
  const Listed* receiver = nullptr; ///< The first, if several share the transfer.
  double data = 0;
  double start = 0;
  bool is_first = false; ///< Otherwise it follows the leg before it in the list.

  [[nodiscard]] double length() const { return data * link->seconds_per_byte; }
  [[nodiscard]] double arrival() const { return start + length() + link->latency; }
  /// "the hop from 'cam' to 'hub' with the data of 'capture' for 'detect'".
  [[nodiscard]] std::string name(const Listing& listing) const;
};

inline constexpr int no_leg = -1;

/// Data that a copy needs from a copy of a parent.
struct Input {
  const Listed* sender = nullptr;
  const Listed* receiver = nullptr;
  int first_leg = no_leg; ///< There are no legs inside a device.
  int last_leg = no_leg;
};

/// All that the listed copies must send to each other.
struct Traffic {
  std::vector<Input> inputs;
  std::vector<Leg> legs;
  bool is_timed_by_result = false; ///< Whether the result lists any hop.
};

/// Works out the transfers that the copies need, holds the result's hops to them, and checks that
/// data arrives in time. A hop that the result does not list starts as soon as its data is there.
Traffic check_traffic(Listing& listing, const Result& result);

} // namespace tercet::checking
