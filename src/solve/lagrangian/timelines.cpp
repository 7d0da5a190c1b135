#include "solve/lagrangian/timelines.hpp"

#include "model/tolerance.hpp"

#include <algorithm>

namespace tercet::lagrangian {

Timelines::Timelines(const Instance& instance)
    : instance_(instance), bookings_(instance.model.core_count()) {}

void Timelines::clear() {
  for (std::vector<Booking>& core : bookings_) {
    core.clear();
  }
}

std::vector<Timelines::Booking>::const_iterator Timelines::first_after(int core,
                                                                       double time) const {
  // Schedules are built roughly in order of time, so the place is usually near the end.
  constexpr int near_end = 6;
  const std::vector<Booking>& line = bookings_[core];
  auto at = line.end();
  for (int step = 0; step < near_end; ++step, --at) {
    if (at == line.begin() || std::prev(at)->finish <= time) {
      return at;
    }
  }
  return std::ranges::upper_bound(line.begin(), at, time, {}, &Booking::finish);
}

double Timelines::earliest_start(int task, int core, double length, double ready) {
  if (length == 0) {
    return ready;
  }
  const bool shares_more = instance_.model.capability(task) != no_capability ||
                           instance_.space_may_bind[instance_.model.device_of(core)];
  double start = ready;
  while (true) {
    for (auto next = first_after(core, start);
         next != bookings_[core].end() && next->start < start + length; ++next) {
      start = next->finish;
    }
    const double later = shares_more ? wait_for_other_cores(task, core, start, length) : start;
    if (later == start) {
      return start;
    }
    start = later;
  }
}

/// `start` if the copy can run from there, else a later time before which it cannot start.
double Timelines::wait_for_other_cores(int task, int core, double start, double length) {
  const Model& model = instance_.model;
  const int device = model.device_of(core);
  const int capability = model.capability(task);
  overlapped_.clear();
  for (int other = model.first_core(device); other < model.first_core(device + 1); ++other) {
    for (auto next = first_after(other, start);
         next != bookings_[other].end() && next->start < start + length; ++next) {
      if (capability != no_capability && model.capability(next->task) == capability) {
        return next->finish;
      }
      overlapped_.push_back(*next);
    }
  }
  double later = start;
  if (instance_.space_may_bind[device]) {
    for (const Booking& booking : overlapped_) {
      later = std::max(later, wait_for_space(task, device, std::max(start, booking.start)));
    }
  }
  return later;
}

/// 0 if the copy fits beside those that run at the instant, else when the first of them ends.
double Timelines::wait_for_space(int task, int device, double instant) const {
  const Model& model = instance_.model;
  double memory = model.task(task).memory;
  double storage = model.task(task).storage;
  double first_finish = unlimited;
  for (const Booking& booking : overlapped_) {
    if (booking.start == instant || (booking.start < instant && instant < booking.finish)) {
      memory += model.task(booking.task).memory;
      storage += model.task(booking.task).storage;
      first_finish = std::min(first_finish, booking.finish);
    }
  }
  return fits(memory, model.device(device).memory) && fits(storage, model.device(device).storage)
             ? 0
             : first_finish;
}

void Timelines::add(int task, int core, double start, double length) {
  if (length > 0) {
    bookings_[core].insert(first_after(core, start), {start, start + length, task});
  }
}

void Timelines::remove(int core, double start, double length) {
  if (length > 0) { // One that is too short to move the clock has ended by its start.
    bookings_[core].erase(first_after(core, start) - (start + length > start ? 0 : 1));
  }
}

} // namespace tercet::lagrangian
