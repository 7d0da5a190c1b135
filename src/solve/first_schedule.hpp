#pragma once

#include "model/schedule.hpp"
#include "solve/control.hpp"

#include <optional>

namespace tercet {

struct FirstSchedule {
  std::optional<Schedule> schedule;
  /// If there is none: the one that passes its deadlines and budgets by least.
  std::optional<Schedule> near_miss = {};

  [[nodiscard]] std::optional<Schedule> nearest() && {
    return std::move(schedule ? schedule : near_miss);
  }
};

/// HEFT's schedule. A limit can lead HEFT into a dead end, so it then tries again with limits
/// lifted and under other weights, unless a search follows and the problem is small.
FirstSchedule first_schedule(const Model& model, const Weights& weights, const Control& control,
                             bool does_search_follow);

} // namespace tercet
