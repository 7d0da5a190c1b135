#pragma once

#include "compile/index.hpp"
#include "solve/identical/task_graph.hpp"

#include <optional>

namespace tercet::identical {

/// A network of identical processors, in whole ticks. Its tasks are the network's activities.
struct TickedNetwork {
  TaskGraph graph;        ///< With heads and tails of 0.
  std::vector<int> seats; ///< By processor.
  double tick = 1;        ///< In seconds.

  /// Rounded down, and at most `never`.
  [[nodiscard]] Ticks ticks_in(double seconds) const;
};

/// Nothing unless every task has one copy, the same seats and one length on them all; a delay
/// depends only on whether two tasks share a core; and nothing but the latency tells schedules
/// apart.
///
/// The tick is the greatest common divisor of all times and delays. If they have none, it is as
/// fine as the integers allow, and they are rounded down.
std::optional<TickedNetwork> in_ticks(const Model& model, const compile::Index& index);

} // namespace tercet::identical
