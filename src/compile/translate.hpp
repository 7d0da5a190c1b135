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
Point point_of(const Model& model, const Network& network, Schedule schedule);

/// A solution with its times rounded to whole ticks.
struct Solution {
  Picks picks;
  std::vector<double> starts; ///< In ticks, like the ends.
  std::vector<double> ends;
  double tick = 1;
  /// Whether one activity ends before another starts, whatever runs late. By default, the times
  /// say.
  std::function<bool(int, int)> precedes;
  /// With a period: the first run of the second activity that starts after the first has ended.
  std::function<double(int, int)> next_run;
};

/// For a solution whose times are in seconds, and can stand as they are.
Schedule schedule_at(const Model& model, const Network& network, const Solution& solution);

/// Keeps the solution's placements and orders, and times them with the model's own times. Nothing
/// comes of it if rounding had hidden that the orders do not fit in the period. Two runs may
/// overlap by this share of the period.
std::optional<Schedule> schedule_of(const Model& model, const Network& network,
                                    const Solution& solution, double overlap);

} // namespace tercet::compile
