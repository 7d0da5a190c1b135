#pragma once

#include "model/model.hpp"
#include "model/objective.hpp"
#include "model/schedule.hpp"

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <vector>

// A plain search of every placement and order, for problems of up to about seven tasks. It reads
// the model's tables and routes, and shares no logic with any method.

namespace tercet::testing {

struct Optimum {
  Schedule schedule;
  Figures figures;
  std::vector<double> device_energy;
};

struct BruteForceAnswer {
  bool is_complete = true; ///< False if the steps ran out. Then `optimum` means nothing.
  std::optional<Optimum> optimum;
};

/// A step is one timing of a partial schedule, so a limit on steps acts the same everywhere.
BruteForceAnswer brute_force(const Model& model, const Objective& objective,
                             std::int64_t most_steps = std::numeric_limits<std::int64_t>::max());

/// The least objective of any feasible schedule, if there is one.
std::optional<double> brute_force_optimum(const Model& model, const Objective& objective);

/// For each feasible choice of seats, visits a schedule of the least latency. Choices that only
/// swap a task's two copies count as one.
void for_each_placement_optimum(const Model& model,
                                const std::function<void(const Schedule&, const Figures&)>& visit);

} // namespace tercet::testing
