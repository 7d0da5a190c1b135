#pragma once

#include "check/listing.hpp"
#include "check/traffic.hpp"

#include <string>
#include <vector>

namespace tercet::checking {

/// A copy or a hop that takes time, and so occupies something.
struct User {
  const Listed* copy = nullptr;
  const Leg* leg = nullptr; ///< Set where `copy` is not.
  double start = 0;
  double length = 0;

  [[nodiscard]] double finish() const { return start + length; }
};

/// A core, a device's capability or a medium: what serves one user at a time.
struct Queue {
  Rule rule = Rule::core_overlap;
  std::string name;
  std::vector<User> users;
};

std::vector<Queue> list_queues(const Listing& listing, const Traffic& traffic);

/// A device's memory or its storage.
struct Room {
  Rule rule = Rule::memory;
  int device = 0;
  double budget = 0;
  std::vector<const Listed*> copies; ///< Those that need some of it, even for no time.

  [[nodiscard]] double need(const Model& model, const Listed& copy) const {
    return rule == Rule::memory ? model.task(copy.task).memory : model.task(copy.task).storage;
  }
  /// "'a' and 'b' need 12 B of memory on 'cam', which has 10 B". `some` are the first of `count`.
  [[nodiscard]] std::string shortage(const Listing& listing, const std::vector<const Listed*>& some,
                                     std::size_t count, double used) const;
};

/// Those that have a budget.
std::vector<Room> list_rooms(const Listing& listing);

/// Cores, capabilities, media, memory and storage, at every instant and for all runs together.
void check_resources(Listing& listing, const Traffic& traffic);

} // namespace tercet::checking
