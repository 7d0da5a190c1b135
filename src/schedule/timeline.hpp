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

  struct Calendar {
    std::vector<Track> cores;
    std::vector<Track> media;
    std::unordered_map<std::int64_t, Track> capabilities; ///< Of devices with several cores.
    std::vector<std::optional<Space>> spaces;             ///< Of devices that may run short.
  };

  [[nodiscard]] std::int64_t capability_key(int task, int seat) const;
  template <class Search> double in_every_run(double ready, double length, Search search) const;
  template <class Book> void in_each_calendar(double start, double length, Book book);
  void add(const Booking& booking);

  const Model& model_;
  Calendar run_;
  Calendar cycle_; ///< With a period: all runs, folded into it.
  std::vector<Booking> bookings_;
};

} // namespace tercet
