#pragma once

#include "compile/network.hpp"

#include <functional>
#include <optional>

// Between a model's schedules and its network's solutions.

namespace tercet::compile {

/// Picks, and each activity's start in seconds.
struct Point {
  Picks picks;
  std::vector<double> starts;
};

/// The point that is the schedule, or nearly: it serves as a guide, and need not be a solution.
Point point_of(const Model& model, const Network& network, const Schedule& schedule);

/// A solution with its times rounded to whole ticks.
struct Solution {
  Picks picks;
  std::vector<double> starts; ///< In ticks, like the next two.
  std::vector<double> ends;
  double period = unlimited;
  double tick = 1;
  /// Whether one activity ends before another starts, whatever runs late.
  std::function<bool(int, int)> precedes;
};

/// Keeps the solution's placements and orders, and times them with the model's own times. Nothing
/// comes of it if rounding had hidden that the orders do not fit in the period.
std::optional<Schedule> schedule_of(const Model& model, const Network& network,
                                    const Solution& solution);

} // namespace tercet::compile
