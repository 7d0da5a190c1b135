#include "schedule/timeline.hpp"

#include "model/tolerance.hpp"

#include <algorithm>
#include <cmath>

namespace tercet {
namespace {

constexpr std::int64_t no_key = -1;

/// Folding times into one period rounds them, so a booking there is shorter by this share of the
/// period. Otherwise work that fills the period exactly would not fit. Within one run, nothing may
/// overlap at all.
constexpr double cycle_rounding = 1e-11;

/// A track needs its bookings to end in the order in which they start, so none may be short enough
/// to lie within another's rounding.
double length_in_cycle(double length, double period) {
  return std::max(length, 3 * cycle_rounding * period);
}

/// In a long schedule, a copy that has missed this many gaps in a device's space goes to the end.
constexpr int most_gaps_tried = 200;

} // namespace

Timeline::Timeline(const Model& model, SpaceRule rule) : model_(model) {
  run_.cores.resize(model.core_count());
  run_.media.resize(model.media().size());
  run_.spaces.resize(model.device_count());
  for (int device = 0; device < model.device_count(); ++device) {
    // Summed over a long stay, copies can pass a budget that no instant's do.
    const Device& limits = model.device(device);
    if (model.is_short_of_space(device) || (rule == SpaceRule::summed && limits.cores.size() > 1 &&
                                            std::min(limits.memory, limits.storage) != unlimited)) {
      run_.spaces[device].emplace(model, device, rule);
    }
  }
  if (model.has_period()) {
    cycle_ = run_;
  }
}

std::int64_t Timeline::capability_key(int task, int seat) const {
  const int device = model_.device_of(seat);
  const std::int64_t capability = model_.capability(task);
  return capability == no_capability || model_.device(device).cores.size() == 1
             ? no_key
             : capability * model_.device_count() + device;
}

/// `search(calendar, from, length, until)` gives the first start from `from`, or any beyond
/// `until`.
template <class Search>
double Timeline::in_every_run(double ready, double length, Search search) const {
  if (length == 0 || ready == unlimited) {
    return ready;
  }
  double start = search(run_, ready, length, unlimited);
  if (!model_.has_period()) {
    return start;
  }
  const double period = model_.period();
  const double shortened = length_in_cycle(length, period) - cycle_rounding * period;
  while (true) {
    const double phase = std::fmod(start, period);
    const double free = search(cycle_, phase, shortened, phase + period);
    if (free >= phase + period || !fits(length, period)) {
      return unlimited;
    }
    const double in_cycle = start + (free - phase);
    start = free == phase ? start : search(run_, in_cycle, length, unlimited);
    if (start == in_cycle) {
      return start;
    }
  }
}

double Timeline::earliest_start(int task, int seat, double ready, double length) const {
  const std::int64_t key = capability_key(task, seat);
  const auto search = [&](const Calendar& calendar, double start, double needed, double until) {
    const Track& core = calendar.cores[model_.core_of(seat)];
    const std::optional<Space>& space = calendar.spaces[model_.device_of(seat)];
    const auto none = calendar.capabilities.end();
    const auto capability = key == no_key ? none : calendar.capabilities.find(key);
    for (int tries = 1; start < until; ++tries) {
      const double on_core = core.earliest_start(start, needed);
      start = capability == none ? on_core : capability->second.earliest_start(on_core, needed);
      if (space && start == on_core) {
        start = space->next_chance({start, start + needed, task});
      }
      if (start == on_core) {
        break;
      }
      if (space && tries == most_gaps_tried && !model_.has_period()) {
        start = std::max(start, space->start_of_tail());
      }
    }
    return start;
  };
  return in_every_run(ready, length, search);
}

double Timeline::earliest_start(const Hop& hop, double ready, double length) const {
  if (hop.medium == no_medium) {
    return ready;
  }
  return in_every_run(ready, length,
                      [&](const Calendar& calendar, double start, double needed, double /*until*/) {
                        return calendar.media[hop.medium].earliest_start(start, needed);
                      });
}

/// Calls `book(calendar, start, finish)` for each place where something that takes time must stand.
template <class Book> void Timeline::in_each_calendar(double start, double length, Book book) {
  if (length == 0 || start == unlimited) {
    return;
  }
  book(run_, start, start + length);
  if (model_.has_period()) {
    // A search starts in the first period and ends in the third.
    const double phase = std::fmod(start, model_.period());
    for (int run = -1; run <= 2; ++run) {
      const double from = phase + run * model_.period();
      book(cycle_, from, from + length_in_cycle(length, model_.period()));
    }
  }
}

void Timeline::book(int task, int seat, double start, double length) {
  in_each_calendar(start, length, [&](Calendar& calendar, double from, double until) {
    const Space::Stay stay{from, until, task};
    add({.track = &calendar.cores[model_.core_of(seat)], .stay = stay});
    if (const std::int64_t key = capability_key(task, seat); key != no_key) {
      add({.track = &calendar.capabilities[key], .stay = stay});
    }
    if (std::optional<Space>& space = calendar.spaces[model_.device_of(seat)]) {
      add({.space = &*space, .stay = stay});
    }
  });
}

void Timeline::book(const Hop& hop, double start, double length) {
  if (hop.medium != no_medium) {
    in_each_calendar(start, length, [&](Calendar& calendar, double from, double until) {
      add({.track = &calendar.media[hop.medium], .stay = {from, until}});
    });
  }
}

void Timeline::add(const Booking& booking) {
  if (booking.track != nullptr) {
    booking.track->add({booking.stay.start, booking.stay.finish});
  } else {
    booking.space->add(booking.stay);
  }
  bookings_.push_back(booking);
}

void Timeline::undo(std::size_t mark) {
  for (; bookings_.size() > mark; bookings_.pop_back()) {
    const Booking& booking = bookings_.back();
    if (booking.track != nullptr) {
      booking.track->remove({booking.stay.start, booking.stay.finish});
    } else {
      booking.space->remove(booking.stay);
    }
  }
}

} // namespace tercet
