#pragma once

#include <tercet/problem.hpp>

#include <vector>

// What is booked on one resource. With a period a booking repeats for ever, and a start is infinite
// if there is no room anywhere in the cycle.

namespace tercet::local {

/// Something that does one thing at a time.
class Lane {
public:
  struct Booking {
    double phase = 0; ///< Its start within the period.
    double start = 0;
    double end = 0;
    int activity = 0;
  };

  explicit Lane(double period) : period_(period) {}

  [[nodiscard]] double earliest_start(double ready, double length) const {
    if (period_ != unlimited) {
      return earliest_in_cycle(ready, length);
    }
    return bookings_.empty() || ready >= bookings_.back().end ? ready : earliest_gap(ready, length);
  }
  void add(int activity, double start, double end);
  void remove(int activity);
  /// By phase.
  [[nodiscard]] const std::vector<Booking>& bookings() const { return bookings_; }

private:
  [[nodiscard]] double earliest_gap(double ready, double length) const;
  [[nodiscard]] double earliest_in_cycle(double ready, double length) const;

  double period_;
  std::vector<Booking> bookings_;
};

/// Something of which each activity takes an amount, such as memory.
class Profile {
public:
  Profile(double capacity, double period) : capacity_(capacity), period_(period) {}

  [[nodiscard]] double earliest_start(double ready, double length, double amount);
  void add(double start, double end, double amount);
  void remove_last() { stays_.pop_back(); }

private:
  struct Stay {
    double start = 0;
    double end = 0;
    double amount = 0;
    double reach = 0; ///< The latest end of this one and those added before it.
  };

  void find_overlaps(double start, double end);

  double capacity_;
  double period_;
  std::vector<Stay> stays_;
  std::vector<Stay> overlaps_;
};

} // namespace tercet::local
