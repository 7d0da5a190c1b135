#pragma once

#include "model/model.hpp"
#include "solve/identical/task_graph.hpp"

namespace tercet::identical {

/// A model with identical processors, in whole ticks.
struct TickedModel {
  TaskGraph graph; ///< With heads and tails of 0.
  double tick = 1; ///< In seconds.

  /// Rounded down, and at most `never`.
  [[nodiscard]] Ticks ticks_in(double seconds) const;
};

/// The tick is the greatest common divisor of all times and delays. If they have none, it is as
/// fine as the integers allow, and they are rounded down.
TickedModel in_ticks(const Model& model);

/// Between any two cores.
double transfer_time(const Model& model, const Arc& arc);

} // namespace tercet::identical
