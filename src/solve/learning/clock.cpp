#include "solve/learning/clock.hpp"

#include "compile/grain.hpp"
#include "model/tolerance.hpp"

#include <cmath>

namespace tercet::learning {
namespace {

/// Without a period, one activity after another. With one, each waits less than a period.
double end_of_slowest_schedule(const compile::Network& network) {
  const auto longest = [&](const compile::Activity& activity) {
    return (network.overruns > 0 ? activity.late_length : activity.length).greatest();
  };
  std::vector<double> ready(network.activities.size());
  std::vector<double> delay(network.activities.size());
  for (std::size_t number = 0; number < ready.size(); ++number) {
    ready[number] = network.activities[number].release;
  }
  double end = std::ranges::max(ready);
  const auto cyclic_end = [&](int number) {
    return ready[number] + network.period + longest(network.activities[number]);
  };
  for (const compile::Lag& lag : network.lags) {
    delay[lag.to] = std::max(delay[lag.to], lag.delay.greatest());
    ready[lag.to] = std::max(ready[lag.to], cyclic_end(lag.from) + lag.delay.greatest());
  }
  for (int number = 0; number < std::ssize(ready); ++number) {
    end = network.period == unlimited ? end + delay[number] + longest(network.activities[number])
                                      : std::max(end, cyclic_end(number));
  }
  return end;
}

} // namespace

double Clock::latest_end(const compile::Network& network, double cutoff) {
  double end = std::min(network.deadline, end_of_slowest_schedule(network));
  const auto keep_under = [&](const compile::Sum& sum, double limit) {
    constexpr double rounding = 1e-12;
    if (sum.per_second > 0) {
      end = std::min(end, (limit + rounding * std::abs(limit) - sum.least()) / sum.per_second);
    }
  };
  keep_under(network.objective, cutoff);
  for (const compile::Budget& budget : network.budgets) {
    keep_under(budget.sum, budget.limit);
  }
  return std::max(end, 0.0);
}

Clock::Clock(const compile::Network& network, double cutoff) {
  constexpr double rounding = 1 + 1e-12;
  end_ = rounding * latest_end(network, cutoff);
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
