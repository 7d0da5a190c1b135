#include "solve/learning/times.hpp"

#include <algorithm>

namespace tercet::learning {

Times::Times(const compile::Network& network, const compile::Windows& windows, const Clock& clock,
             Options& options, search::Solver& solver)
    : network_(network), clock_(clock), options_(options), solver_(solver),
      lags_(solver.add_propagator<propagators::Lags>()), layers_(network.overruns + 1),
      latency_(solver.add_integer(0, clock.horizon())) {
  std::vector<bool> is_last(network.activities.size(), true);
  for (const compile::Activity& activity : network.activities) {
    add_activity(activity);
  }
  for (const compile::Lag& lag : network.lags) {
    add_lag(lag);
    is_last[lag.from] = is_last[lag.from] && lag.when.choice != compile::no_choice;
  }
  for (const auto& [first, second, when] : network.leads) {
    lags_.add(start(first), start(second), 0, options.literal(when));
  }
  for (int activity = 0; activity < std::ssize(is_last); ++activity) {
    if (is_last[activity]) {
      lags_.add(end(activity, layers_ - 1), latency_, 0);
    }
    add_margins(activity, windows);
  }
}

void Times::add_activity(const compile::Activity& activity) {
  const auto in_ticks = [&](double seconds) { return clock_.length(seconds); };
  const Var length = lengths_.emplace_back(options_.variable(activity.length, in_ticks));
  const bool may_be_late = layers_ > 1 && activity.late_length.values != activity.length.values;
  const Var late_length = may_be_late ? options_.variable(activity.late_length, in_ticks) : length;
  for (int layer = 0; layer < layers_; ++layer) {
    const Var start = solver_.add_integer(0, clock_.horizon());
    const Var end = solver_.add_integer(0, clock_.deadline(activity.deadline));
    solver_.add_clause({search::at_least(start, clock_.delay(activity.release))});
    lags_.add(start, end, length);
    if (layer > 0 && may_be_late) {
      lags_.add(starts_.back(), end, late_length);
    }
    starts_.push_back(start);
    ends_.push_back(end);
  }
}

void Times::add_lag(const compile::Lag& lag) {
  const Var delay =
      options_.variable(lag.delay, [&](double seconds) { return clock_.delay(seconds); });
  const Literal when = options_.literal(lag.when);
  const search::Trail& trail = solver_.trail();
  if (trail.low(delay) == trail.high(delay)) {
    add_order(lag.from, lag.to, trail.low(delay), when);
    return;
  }
  for (int layer = 0; layer < layers_; ++layer) {
    Var arrival = start(lag.to, layer);
    if (!trail.holds(when)) {
      arrival = solver_.add_integer(0, search::max_value);
      lags_.add(arrival, start(lag.to, layer), 0, when);
    }
    lags_.add(end(lag.from, layer), arrival, delay);
  }
}

/// Lags alone take the least length and the least delay as if they could be had together. These
/// margins know each option's own.
void Times::add_margins(int activity, const compile::Windows& windows) {
  const int choice = network_.activities[activity].seat;
  const std::vector<double>& heads = windows.heads[activity];
  const std::vector<double>& tails = windows.tails[activity];
  // A sum of times may round to more ticks than its parts do.
  const Value rounding = clock_.is_exact() ? 0 : 2 * std::ssize(network_.activities);
  const auto in_ticks = [&](double seconds) {
    return std::max<Value>(0, clock_.delay(seconds) - rounding);
  };
  const Value least_tail = in_ticks(std::ranges::min(tails));
  if (choice == compile::no_choice) {
    return;
  }
  solver_.add_clause({search::at_least(start(activity), in_ticks(std::ranges::min(heads)))});
  if (least_tail > 0) {
    lags_.add(end(activity, layers_ - 1), latency_, least_tail);
  }
  for (int option = 0; option < std::ssize(heads); ++option) {
    const Literal taken = options_.literal(choice, option);
    solver_.add_clause({~taken, search::at_least(start(activity), in_ticks(heads[option]))});
    if (const Value tail = in_ticks(tails[option]); tail > least_tail) {
      lags_.add(end(activity, layers_ - 1), latency_, tail, taken);
    }
  }
}

void Times::add_order(int first, int second, Value delay, Literal when) {
  for (int layer = 0; layer < layers_; ++layer) {
    lags_.add(end(first, layer), start(second, layer), delay, when);
  }
}

bool Times::is_in_order(int first, int second, Value delay) const {
  for (int layer = 0; layer < layers_; ++layer) {
    if (solver_.trail().low(end(first, layer)) + delay >
        solver_.trail().low(start(second, layer))) {
      return false;
    }
  }
  return true;
}

propagators::Machine Times::machine(const compile::Resource& resource, int layer) {
  if (!resource.shares.empty()) {
    return weighted_machine(resource, layer);
  }
  const bool is_exclusive = resource.is_exclusive();
  propagators::Machine machine{{}, is_exclusive ? 1 : resource.capacity, is_exclusive};
  for (const compile::Use& use : resource.uses) {
    machine.jobs.push_back({start(use.activity, layer), end(use.activity, layer),
                            lengths_[use.activity], options_.literal(use.when),
                            clock_.length(use.least_length), is_exclusive ? 1 : use.amount});
  }
  return machine;
}

propagators::Machine Times::weighted_machine(const compile::Resource& resource, int layer) {
  propagators::Machine machine{{}, resource.capacity};
  for (std::size_t at = 0; const compile::Use& use : resource.uses) {
    const Var work = options_.variable(resource.shares[at++],
                                       [&](double seconds) { return clock_.parts(seconds); });
    machine.jobs.push_back({start(use.activity, layer), end(use.activity, layer), work,
                            options_.literal(use.when), 0, use.amount / clock_.parts_per_tick()});
  }
  return machine;
}

} // namespace tercet::learning
