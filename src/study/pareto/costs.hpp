#pragma once

#include "model/objective.hpp"
#include "model/tolerance.hpp"

#include <tercet/pareto.hpp>

#include <array>
#include <vector>

namespace tercet::front {

/// Latency, energy and minus the log-reliability: none is negative, and less is better in each.
using Costs = std::array<double, 3>;

inline constexpr int latency_axis = 0;
inline constexpr int energy_axis = 1;
inline constexpr int reliability_axis = 2;
inline constexpr Costs no_limits{unlimited, unlimited, unlimited};

/// The axes of the chosen objectives, in order.
using Axes = std::vector<int>;

inline Axes axes_of(const Objectives& objectives) {
  const std::array chosen{objectives.latency, objectives.energy, objectives.reliability};
  Axes axes;
  for (int axis = 0; axis < 3; ++axis) {
    if (chosen[axis]) {
      axes.push_back(axis);
    }
  }
  return axes;
}

inline Costs costs_of(const Figures& figures) {
  return {figures.latency, figures.energy, -figures.log_reliability};
}

inline Costs rates_of(const Costs& weights, const Costs& scales) {
  return {weights[0] / scales[0], weights[1] / scales[1], weights[2] / scales[2]};
}

/// A rate of 0 ignores its cost, even an infinite one.
inline double weighted_sum(const Costs& rates, const Costs& costs) {
  double sum = 0;
  for (int axis = 0; axis < 3; ++axis) {
    sum += rates[axis] == 0 ? 0 : rates[axis] * costs[axis];
  }
  return sum;
}

/// To beat a cost, a probe asks for this share less. The limit is met within the tolerance, and
/// what meets it must still be better by more than the tolerance.
inline constexpr double least_gain = 2.1 * limit_tolerance;

/// Whether `a` is at least as good as `b` on each of these axes, but for this share.
inline bool is_as_good(const Costs& a, const Costs& b, const Axes& axes,
                       double share = limit_tolerance) {
  bool as_good = true;
  for (const int axis : axes) {
    as_good = as_good && a[axis] <= b[axis] * (1 + share);
  }
  return as_good;
}

struct Point {
  Costs costs{};
  Schedule schedule;
};

/// What one solve has proved: no schedule within `limits` has a weighted sum below `bound`.
struct Proof {
  Costs limits = no_limits;
  Costs rates{};
  double bound = -unlimited;
};

} // namespace tercet::front
