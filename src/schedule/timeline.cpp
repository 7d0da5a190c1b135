#include "schedule/timeline.hpp"

#include "model/tolerance.hpp"

#include <algorithm>
#include <cmath>

namespace tercet {
namespace {

constexpr std::int64_t no_key = -1;

/// Folding times into one period rounds them, so a booking there is shorter by this share of the
/// period. Otherwise work that fills the period exactly would not fit.
constexpr double cycle_rounding = 1e-11;

/// In a long schedule, a copy that has missed this many gaps in a device's space goes to the end.
constexpr int most_gaps_tried = 200;

} // namespace

Timeline::Timeline(const Model& model, SpaceRule rule)
    : model_(model), cores_(model.core_count()), media_(model.media().size()),
      spaces_(model.device_count()) {
  for (int device = 0; device < model.device_count(); ++device) {
    // Summed over a long stay, copies can pass a budget that no instant's do.
    const Device& limits = model.device(device);
    if (model.is_short_of_space(device) || (rule == SpaceRule::summed && limits.cores.size() > 1 &&
                                            std::min(limits.memory, limits.storage) != unlimited)) {
      spaces_[device].emplace(model, device, rule);
    }
  }
}

std::int64_t Timeline::capability_key(int task, int seat) const {
  const int device = model_.device_of(seat);
  const std::int64_t capability = model_.capability(task);
  return capability == no_capability || model_.device(device).cores.size() == 1
             ? no_key
             : capability * model_.device_count() + device;
}

/// `search(from, length, until)` gives the first start from `from`, or any beyond `until`.
template <class Search>
double Timeline::within_cycle(double ready, double length, Search search) const {
  if (length == 0 || ready == unlimited) {
    return ready;
  }
  if (!model_.has_period()) {
    return search(ready, length, unlimited);
  }
  const double period = model_.period();
  const double phase = std::fmod(ready, period);
  const double start =
      search(phase, std::max(length - cycle_rounding * period, 0.0), phase + period);
  return start < phase + period && fits(length, period) ? ready + (start - phase) : unlimited;
}

double Timeline::earliest_start(int task, int seat, double ready, double length) const {
  const Track& core = cores_[model_.core_of(seat)];
  const std::optional<Space>& space = spaces_[model_.device_of(seat)];
  const std::int64_t key = capability_key(task, seat);
  const auto capability = key == no_key ? capabilities_.end() : capabilities_.find(key);
  return within_cycle(ready, length, [&](double start, double needed, double until) {
    for (int tries = 1; start < until; ++tries) {
      const double on_core = core.earliest_start(start, needed);
      start = capability == capabilities_.end()
                  ? on_core
                  : capability->second.earliest_start(on_core, needed);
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
  });
}

double Timeline::earliest_start(const Hop& hop, double ready, double length) const {
  if (hop.medium == no_medium) {
    return ready;
  }
  return within_cycle(ready, length, [&](double start, double needed, double /*until*/) {
    return media_[hop.medium].earliest_start(start, needed);
  });
}

void Timeline::book(int task, int seat, double start, double length) {
  const Space::Stay stay{.start = start, .task = task};
  add({.track = &cores_[model_.core_of(seat)], .stay = stay}, length);
  if (const std::int64_t key = capability_key(task, seat); key != no_key) {
    add({.track = &capabilities_[key], .stay = stay}, length);
  }
  if (std::optional<Space>& space = spaces_[model_.device_of(seat)]) {
    add({.space = &*space, .stay = stay}, length);
  }
}

void Timeline::book(const Hop& hop, double start, double length) {
  if (hop.medium != no_medium) {
    add({.track = &media_[hop.medium], .stay = {.start = start}}, length);
  }
}

void Timeline::add(Booking booking, double length) {
  const auto add_at = [&](double start) {
    booking.stay.start = start;
    booking.stay.finish = start + length;
    if (booking.track != nullptr) {
      booking.track->add({start, booking.stay.finish});
    } else {
      booking.space->add(booking.stay);
    }
    bookings_.push_back(booking);
  };
  if (length == 0 || booking.stay.start == unlimited) {
    return;
  }
  if (!model_.has_period()) {
    add_at(booking.stay.start);
    return;
  }
  // A search starts in the first period and ends in the third.
  const double phase = std::fmod(booking.stay.start, model_.period());
  for (int run = -1; run <= 2; ++run) {
    add_at(phase + run * model_.period());
  }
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
