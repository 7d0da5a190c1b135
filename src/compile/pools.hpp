#pragma once

#include "model/model.hpp"
#include "model/objective.hpp"

#include <vector>

namespace tercet {

/// Cores of one device that can stand in for each other. The search places copies in pools, so it
/// never tries two orders of such cores.
struct Pool {
  int device = 0;
  std::vector<int> cores;
};

/// Whether every task runs on the two cores in the same way, at every level.
bool run_alike(const Model& model, int a, int b);

/// In device order. Where reliability does not matter, cores that fail at different rates still
/// share a pool if they allow the same placements.
std::vector<Pool> find_pools(const Model& model, const Objective& objective);

} // namespace tercet
