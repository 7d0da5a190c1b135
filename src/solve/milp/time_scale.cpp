#include "solve/milp/time_scale.hpp"

#include "model/candidates.hpp"

#include <cmath>

namespace tercet::milp {
namespace {

/// In a left-shifted schedule, some copy is running or some data is on its way at every instant
/// after the last release.
double serial_length(const Model& model) {
  double slowest_route = 0;
  double longest_delay = 0;
  for (int from = 0; from < model.device_count(); ++from) {
    for (int to = 0; to < model.device_count(); ++to) {
      slowest_route = std::max(slowest_route, model.routes().seconds_per_byte(from, to));
      longest_delay = std::max(longest_delay, model.routes().transfer_time(from, to, 0));
    }
  }
  double length = std::ranges::max_element(model.problem().tasks, {}, &Task::release)->release;
  for (const Arc& arc : model.arcs()) {
    length += arc.data * slowest_route + longest_delay;
  }
  for (int task = 0; task < model.task_count(); ++task) {
    const Candidates candidates = candidates_of(model, task);
    double longest = 0;
    for (const int seat : candidates.primaries) {
      longest = std::max(longest, model.time(task, seat));
    }
    length += candidates.replicas.empty() ? longest : 2 * longest;
  }
  return length;
}

/// When idle power alone has spent some budget.
double idle_lifetime(const Model& model) {
  double lifetime = model.idle_power() > 0 ? model.max_energy() / model.idle_power() : unlimited;
  for (const Device& device : model.problem().devices) {
    if (device.idle_power > 0) {
      lifetime = std::min(lifetime, device.energy / device.idle_power);
    }
  }
  return lifetime;
}

double shortest_positive_time(const Model& model) {
  double shortest = unlimited;
  for (int task = 0; task < model.task_count(); ++task) {
    for (int seat = 0; seat < model.seat_count(); ++seat) {
      if (model.time(task, seat) > 0) {
        shortest = std::min(shortest, model.time(task, seat));
      }
    }
  }
  return shortest;
}

} // namespace

TimeScale time_scale(const Model& model, double margin_share, double tolerance) {
  const double latest = std::min({model.deadline(), serial_length(model), idle_lifetime(model)});
  const double span = latest > 0 ? latest : std::min(1.0, shortest_positive_time(model));
  TimeScale scale{.tolerance = tolerance};
  if (span < 1 || span >= 1000) {
    scale.seconds_per_unit = std::pow(10.0, std::floor(std::log10(span)) - 1);
  }
  scale.latest = latest * (1 + tolerance) / scale.seconds_per_unit;
  scale.margin =
      std::min(margin_share * span, shortest_positive_time(model) / 2) / scale.seconds_per_unit;
  scale.big = span * (1 + tolerance) / scale.seconds_per_unit + scale.margin;
  return scale;
}

} // namespace tercet::milp
