#pragma once

#include "model/objective.hpp"
#include "solve/control.hpp"
#include "solve/outcome.hpp"

#include <atomic>
#include <mutex>

namespace tercet {

/// The best schedule and the best bound so far, which all engines share. Safe across threads. Its
/// values leave out the objective's constant, which would only cost precision.
class Incumbent {
public:
  Incumbent(const Model& model, const Objective& objective, const Control& control);

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const Objective& objective() const { return objective_; }
  [[nodiscard]] const Control& control() const { return control_; }

  [[nodiscard]] const Parameters& parameters() const { return control_.parameters(); }

  [[nodiscard]] double value() const { return value_.load(std::memory_order_relaxed); }
  /// Only schedules under this are looked for. It never rises.
  [[nodiscard]] double cutoff() const { return cutoff_.load(std::memory_order_relaxed); }
  [[nodiscard]] double bound() const { return bound_.load(std::memory_order_relaxed); }
  [[nodiscard]] bool is_settled() const;
  [[nodiscard]] std::optional<Schedule> schedule() const;
  /// The same, or while there is none, the one that was offered and passes its limits by least.
  [[nodiscard]] std::optional<Schedule> nearest() const;

  /// Keeps the schedule if it is the best so far. Returns false if it breaks a deadline, a budget
  /// or a limit; it must break nothing else.
  bool offer(const Schedule& schedule);
  /// How many offers have broken one.
  [[nodiscard]] int refusals() const { return refusals_; }
  /// No schedule is under this. Infinite if there is none.
  void raise_bound(double bound);

  [[nodiscard]] Outcome outcome() const;

private:
  void report() const { control_.report(value_ + constant_, bound_ + constant_); }

  const Model& model_;
  Objective objective_;
  double constant_;
  const Control& control_;
  std::atomic<double> value_ = unlimited;
  std::atomic<double> cutoff_ = unlimited;
  std::atomic<double> enough_ = unlimited; ///< The bound that ends the search.
  std::atomic<double> bound_ = -unlimited;
  std::atomic<int> refusals_ = 0;
  mutable std::mutex mutex_;
  std::optional<Schedule> schedule_; ///< The nearest.
  double excess_ = unlimited;
};

} // namespace tercet
