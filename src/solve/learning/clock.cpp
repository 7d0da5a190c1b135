#include "solve/learning/clock.hpp"

#include "compile/grain.hpp"
#include "compile/windows.hpp"
#include "model/tolerance.hpp"

#include <cmath>

namespace tercet::learning {

Clock::Clock(const compile::Network& network, double cutoff) {
  constexpr double rounding = 1 + 1e-12;
  end_ = rounding * compile::latest_end(network, cutoff);
  constexpr double most_ticks = 0.99 * search::max_value;
  Grain grain(std::max(end_ / most_ticks, 1e-300));
  const auto divide = [&](double seconds) { grain.divide(seconds <= end_ ? seconds : 0); };
  divide(network.period);
  for (const compile::Activity& activity : network.activities) {
    divide(activity.release);
    std::ranges::for_each(activity.length.values, divide);
    if (network.overruns > 0) {
      std::ranges::for_each(activity.late_length.values, divide);
    }
  }
  for (const compile::Lag& lag : network.lags) {
    std::ranges::for_each(lag.delay.values, divide);
  }
  is_exact_ = grain.is_exact();
  // If nothing that fits takes time, any tick will do that is longer than the horizon.
  tick_ = grain.is_empty() ? 2 * end_ + 1e-300 : grain.size();
  for (const compile::Activity& activity : network.activities) {
    const auto is_rounded_up = [&](double seconds) { return seconds > 0 && seconds < tick_; };
    slack_ += !is_exact_ && std::ranges::any_of(activity.length.values, is_rounded_up) ? 1 : 0;
  }
  horizon_ = static_cast<Value>(end_ / tick_) + slack_;
  if (network.period != unlimited) {
    period_ = delay(network.period) + (is_exact_ ? 0 : 1 + slack_);
    overlap_ = static_cast<Value>(limit_tolerance * std::min(network.period, end_) / tick_);
  }
}

Value Clock::last_run_by(Value ticks) const {
  return period_ == 0
             ? 0
             : divided_down(ticks < 0 || ticks >= overlap_ ? ticks - overlap_ : 0, period_);
}

Value Clock::delay(double seconds) const {
  if (seconds > end_) {
    return horizon_ + 1;
  }
  return static_cast<Value>(seconds / tick_ + (is_exact_ ? 0.5 : 0));
}

Value Clock::deadline(double seconds) const {
  return seconds >= end_ ? horizon_ : static_cast<Value>(seconds / tick_) + slack_;
}

Value Clock::parts(double seconds) const {
  constexpr double below_rounding = 1 - 1e-11;
  const double ticks = below_rounding * std::min(seconds, end_) / tick_ - (is_exact_ ? 0 : 1);
  return static_cast<Value>(std::max(ticks, 0.0) * parts_per_tick());
}

} // namespace tercet::learning
