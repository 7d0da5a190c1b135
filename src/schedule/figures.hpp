#pragma once

#include "model/objective.hpp"
#include "model/schedule.hpp"

#include <optional>
#include <vector>

namespace tercet {

struct Assessment {
  Figures figures;
  /// The sum, over deadlines, budgets and limits, of the share by which each is passed.
  double excess = 0;

  [[nodiscard]] bool keeps_limits() const { return excess == 0; }
};

/// For a schedule whose placements are legal, and whose copies and hops are out of each other's
/// way.
Assessment assess(const Model& model, const Schedule& schedule);
/// The same, where the caller already has the schedule's `working_energy`.
Assessment assess(const Model& model, const Schedule& schedule, const std::vector<double>& energy);

inline Figures figures_of(const Model& model, const Schedule& schedule) {
  return assess(model, schedule).figures;
}

/// On a tie, the first.
std::optional<Schedule> better_of(const Model& model, const Objective& objective,
                                  std::optional<Schedule> first, std::optional<Schedule> second);

/// By task: when its last copy ends. With overruns, in the worst case for that task.
std::vector<double> latest_finishes(const Model& model, const Schedule& schedule);

} // namespace tercet
