#pragma once

#include "compile/network.hpp"
#include "solve/search/literal.hpp"

namespace tercet::learning {

using search::Literal;
using search::Value;
using search::Var;

inline Value divided_down(Value amount, Value by) {
  return amount / by - (amount % by < 0 ? 1 : 0);
}

/// The search's whole ticks. A tick divides every time if one can; otherwise times are rounded down
/// to a tick that is far below the gap. So no schedule is lost, and bounds hold.
class Clock {
public:
  /// For the schedules whose objective is under the cutoff.
  Clock(const compile::Network& network, double cutoff);

  [[nodiscard]] double tick() const { return tick_; }
  [[nodiscard]] bool is_exact() const { return is_exact_; }
  [[nodiscard]] Value horizon() const { return horizon_; }
  /// 0 for none.
  [[nodiscard]] Value period() const { return period_; }
  /// How much later than run 0 this run starts. Any other gains the period's tolerance, by which
  /// two runs may overlap.
  [[nodiscard]] Value shift(Value run) const { return run == 0 ? 0 : run * period_ + overlap_; }
  /// The last run whose shift is no more than this.
  [[nodiscard]] Value last_run_by(Value ticks) const;
  /// How many ticks a schedule can have gained by lengths that were rounded up to one tick.
  [[nodiscard]] Value slack() const { return slack_; }

  /// All that is longer than the horizon is one tick longer.
  [[nodiscard]] Value delay(double seconds) const;
  /// However short, what takes time occupies its resources.
  [[nodiscard]] Value length(double seconds) const {
    return std::max<Value>(delay(seconds), seconds > 0 ? 1 : 0);
  }
  [[nodiscard]] Value deadline(double seconds) const;

  /// A share of a length, in parts of a tick. It is no more than that share of the length's ticks.
  [[nodiscard]] Value parts(double seconds) const;
  [[nodiscard]] double parts_per_tick() const { return horizon_ < Value{1} << 28U ? 1024 : 1; }

private:
  double end_ = 0;
  double tick_ = 1;
  bool is_exact_ = true;
  Value horizon_ = 0;
  Value period_ = 0;
  Value overlap_ = 0;
  Value slack_ = 0;
};

} // namespace tercet::learning
