#pragma once

#include <algorithm>
#include <cmath>

namespace tercet {

/// Limits are compared with this relative tolerance, so that 0.1 s + 0.2 s meets 0.3 s.
inline constexpr double limit_tolerance = 1e-9;

/// The greatest amount that still meets a limit.
inline double with_tolerance(double limit) { return limit + limit_tolerance * std::abs(limit); }

/// The same for a deadline. Times may be dates, whose tolerance would be seconds, so it is also
/// held to a millionth of a second, and of the time since the release.
inline double with_tolerance(double deadline, double release) {
  constexpr double rounding = 1e-13;
  return std::min(with_tolerance(deadline),
                  deadline + rounding * deadline + 1e-6 * (1 + std::abs(deadline - release)));
}

inline bool fits(double amount, double limit) { return amount <= with_tolerance(limit); }

} // namespace tercet
