#pragma once

#include "solve/lagrangian/instance.hpp"

#include <vector>

namespace tercet::lagrangian {

/// What runs on each core, for building a schedule one copy at a time.
class Timelines {
public:
  explicit Timelines(const Instance& instance);

  void clear();

  /// The earliest start from `ready` on that breaks no rule about cores, capabilities, memory or
  /// storage. It may lie in a gap between copies.
  [[nodiscard]] double earliest_start(int task, int core, double length, double ready);

  void add(int task, int core, double start, double length);
  void remove(int core, double start, double length);

private:
  struct Booking {
    double start;
    double finish;
    int task;
  };

  [[nodiscard]] std::vector<Booking>::const_iterator first_after(int core, double time) const;
  [[nodiscard]] double wait_for_other_cores(int task, int core, double start, double length);
  [[nodiscard]] double wait_for_space(int task, int device, double instant) const;

  const Instance& instance_;
  std::vector<std::vector<Booking>> bookings_; ///< By core, in order of time.
  std::vector<Booking> overlapped_;
};

} // namespace tercet::lagrangian
