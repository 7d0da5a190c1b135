#pragma once

#include "model/model.hpp"
#include "schedule/space.hpp"
#include "schedule/track.hpp"

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

namespace tercet {

/// What is booked on every core, capability, memory, storage and medium. With a period, a booking
/// repeats for ever, and a start is infinite if there is no room anywhere in the cycle.
class Timeline {
public:
  explicit Timeline(const Model& model, SpaceRule rule = SpaceRule::peak);

  /// For a copy of the task that takes `length` on the seat.
  [[nodiscard]] double earliest_start(int task, int seat, double ready, double length) const;
  [[nodiscard]] double earliest_start(const Hop& hop, double ready, double length) const;

  void book(int task, int seat, double start, double length);
  void book(const Hop& hop, double start, double length);

  /// `undo` cancels all that was booked since `mark` gave the number.
  [[nodiscard]] std::size_t mark() const { return bookings_.size(); }
  void undo(std::size_t mark);

private:
  struct Booking {
    Track* track = nullptr; ///< One of these two is set.
    Space* space = nullptr;
    Space::Stay stay;
  };

  [[nodiscard]] std::int64_t capability_key(int task, int seat) const;
  template <class Search> double within_cycle(double ready, double length, Search search) const;
  void add(Booking booking, double length);

  const Model& model_;
  std::vector<Track> cores_;
  std::vector<Track> media_;
  std::unordered_map<std::int64_t, Track> capabilities_; ///< Of devices with several cores.
  std::vector<std::optional<Space>> spaces_;             ///< Of devices that may run short.
  std::vector<Booking> bookings_;
};

} // namespace tercet
