#pragma once

#include "model/model.hpp"
#include "model/schedule.hpp"

#include <cstdint>
#include <vector>

namespace tercet::explain {

/// From the one that a user would most readily change to the one that they would least.
enum class Kind : std::uint8_t {
  deadline,
  period,
  overruns,
  task_deadline,
  release,
  max_energy,
  energy,
  memory,
  storage,
  min_reliability,
  threshold,
  only_on, ///< Its value is 0 until it is lifted.
};

struct Limit {
  Kind kind = Kind::deadline;
  int owner = 0; ///< The device of a budget, or the task of a task's limit.

  [[nodiscard]] bool is_probability() const {
    return kind == Kind::min_reliability || kind == Kind::threshold;
  }
  [[nodiscard]] bool is_deadline() const {
    return kind == Kind::deadline || kind == Kind::task_deadline;
  }
  /// A value to reach, rather than an amount to stay under.
  [[nodiscard]] bool is_floor() const {
    return is_probability() || kind == Kind::overruns || kind == Kind::release;
  }
  [[nodiscard]] bool is_looser(double value, double other) const {
    return is_floor() ? value < other : value > other;
  }
  /// The value at which it limits nothing.
  [[nodiscard]] double lifted() const { return is_floor() ? 0 : unlimited; }

  auto operator<=>(const Limit&) const = default; // NOLINT(modernize-use-nullptr): misfires
};

/// A new value for a limit, as a problem file would give it.
struct Change {
  Limit limit;
  double value = 0;
};

/// Those that are set, in order.
std::vector<Limit> limits_of(const Model& model);

double value_of(const Model& model, Limit limit);

/// The idle power that counts against the limit: 0 unless it is one on energy.
double idle_power_under(const Model& model, Limit limit);
/// No run draws idle power for less time.
double least_idle_time(const Model& model);

/// The highest threshold that this failure probability meets.
double threshold_reached(double failure);

/// Within the tolerance on limits, so that 0.1 s + 0.2 s needs 0.3 s and not the next digit up.
inline constexpr double without_noise = 1 - 1e-12;

/// The strictest value that the schedule is sure to meet.
double value_needed(const Model& model, Limit limit, const Schedule& schedule);

/// Limits that came from options or from a critical path factor carry over.
Model changed(const Model& model, const std::vector<Change>& changes);

std::vector<Change> lifting(const std::vector<Limit>& limits);

} // namespace tercet::explain
