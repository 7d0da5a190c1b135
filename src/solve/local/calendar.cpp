#include "solve/local/calendar.hpp"

#include "model/tolerance.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace tercet::local {
namespace {

/// Two runs may overlap by this share of the period, or work that fills it exactly would not fit.
/// Within one run, nothing may overlap at all.
constexpr double cycle_rounding = 2e-14;

/// Times are never negative, so this rounds down.
double whole_periods(double time, double period) {
  return static_cast<double>(static_cast<std::int64_t>(std::min(time / period, 1e18)));
}

} // namespace

double Lane::earliest_gap(double ready, double length) const {
  auto next = bookings_.end() - 1;
  for (int steps = 0; next != bookings_.begin() && next[-1].end > ready; --next) {
    if (constexpr int near = 8; ++steps == near) {
      next = std::ranges::upper_bound(bookings_.begin(), next, ready, {}, &Booking::end);
      break;
    }
  }
  for (; next != bookings_.end() && ready + length > next->start; ++next) {
    ready = std::max(ready, next->end);
  }
  return ready;
}

double Lane::earliest_in_cycle(double ready, double length) const {
  if (length > with_tolerance(period_)) {
    return unlimited;
  }
  if (bookings_.empty()) {
    return ready;
  }
  double cycle = whole_periods(ready, period_);
  double start = ready;
  // From the last booking that starts before it, once round the cycle. One that is so short that it
  // may lie within the rounding of another must not hide that other.
  auto at =
      std::ranges::upper_bound(bookings_, ready - cycle * period_ - 2 * cycle_rounding * period_,
                               {}, &Booking::phase) -
      bookings_.begin();
  auto left = std::ssize(bookings_);
  do {
    if (--at < 0) {
      at += std::ssize(bookings_);
      --cycle;
    }
  } while (++left <= 2 * std::ssize(bookings_) &&
           bookings_[at].end - bookings_[at].start <= 2 * cycle_rounding * period_);
  for (left += std::ssize(bookings_); left >= 0 && start - ready < period_; --left) {
    const Booking& booking = bookings_[at];
    double shift = cycle * period_ - (booking.start - booking.phase);
    const bool is_same_run = std::abs(shift) < period_ / 2;
    shift = is_same_run ? 0 : shift;
    const double slack = is_same_run ? 0 : cycle_rounding * period_;
    if (start + length <= booking.start + shift) {
      return start;
    }
    if (start + length > booking.start + shift + slack && booking.end + shift - slack > start) {
      start = booking.end + shift;
    }
    if (++at == std::ssize(bookings_)) {
      at = 0;
      ++cycle;
    }
  }
  return unlimited;
}

void Lane::add(int activity, double start, double end) {
  const double phase =
      period_ == unlimited ? start : start - whole_periods(start, period_) * period_;
  auto place = bookings_.end();
  while (place != bookings_.begin() &&
         (place[-1].phase > phase || (place[-1].phase == phase && place[-1].end > end))) {
    --place;
  }
  bookings_.insert(place, {phase, start, end, activity});
}

void Lane::remove(int activity) {
  auto place = bookings_.end() - 1;
  while (place->activity != activity) {
    --place;
  }
  bookings_.erase(place);
}

void Profile::find_overlaps(double start, double end) {
  overlaps_.clear();
  if (period_ == unlimited) {
    for (auto stay = stays_.rbegin(); stay != stays_.rend() && stay->reach > start; ++stay) {
      if (stay->start < end && stay->end > start) {
        overlaps_.push_back(*stay);
      }
    }
    return;
  }
  for (const Stay& stay : stays_) {
    const double first = std::floor((start - stay.end) / period_);
    for (const double run : {first, first + 1, first + 2}) {
      const double slack = run == 0 ? 0 : cycle_rounding * period_;
      if (stay.start + run * period_ + slack < end && stay.end + run * period_ - slack > start) {
        overlaps_.push_back({stay.start + run * period_, stay.end + run * period_, stay.amount});
      }
    }
  }
}

double Profile::earliest_start(double ready, double length, double amount) {
  for (double start = ready; start - ready < period_;) {
    find_overlaps(start, start + length);
    double total = amount;
    double first_end = unlimited;
    for (const Stay& stay : overlaps_) {
      total += stay.amount;
      first_end = std::min(first_end, stay.end);
    }
    // The most is needed at the start, or where another one starts.
    const auto overflows_at = [&](const Stay& newcomer) {
      const double moment = std::max(start, newcomer.start);
      double height = amount;
      for (const Stay& stay : overlaps_) {
        height +=
            &stay == &newcomer || (stay.start <= moment && moment < stay.end) ? stay.amount : 0;
      }
      return height > capacity_;
    };
    if (total <= capacity_ || std::ranges::none_of(overlaps_, overflows_at)) {
      return start;
    }
    start = first_end;
  }
  return unlimited;
}

void Profile::add(double start, double end, double amount) {
  stays_.push_back({start, end, amount, stays_.empty() ? end : std::max(end, stays_.back().reach)});
}

} // namespace tercet::local
