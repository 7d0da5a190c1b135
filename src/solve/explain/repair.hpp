#pragma once

#include "solve/explain/conflict.hpp"
#include "solve/explain/load.hpp"

#include <optional>

namespace tercet::explain {

/// Changes that together were seen to give the whole problem a schedule.
struct Repair {
  std::vector<Change> changes; ///< To round values.
  std::optional<Duplication> duplication;
  /// Whether it was proved that no one of the changes could stop at a stricter round value.
  bool is_least = true;
  std::optional<Load> busiest; ///< If the period changes: in the schedule that was seen.
};

/// Alternatives: one for each limit of the conflict that is enough alone, up to a handful. If none
/// is, one that changes several limits. Then one that only allows more replicas, if that is enough.
std::vector<Repair> find_repairs(const Model& model, const Conflict& conflict,
                                 const Control& control);

} // namespace tercet::explain
