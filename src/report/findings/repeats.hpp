#pragma once

#include <tercet/problem.hpp>

#include <algorithm>
#include <cmath>

namespace tercet {

/// Visits what earlier and later runs make of one run's `busy` time, as far as it falls between 0
/// and `span`. The caller bounds `span / period`, which is about the number of visits.
template <class Visit> void for_each_repeat(Range busy, double period, double span, Visit visit) {
  const auto first = static_cast<long>(std::ceil(-busy.high / period));
  const auto last = static_cast<long>(std::floor((span - busy.low) / period));
  for (long run = first; run <= last; ++run) {
    const double shift = static_cast<double>(run) * period;
    const Range repeat{std::max(0.0, busy.low + shift), std::min(span, busy.high + shift)};
    if (run != 0 && repeat.high > repeat.low) {
      visit(repeat);
    }
  }
}

} // namespace tercet
