#pragma once

#include "solve/lagrangian/draft.hpp"
#include "solve/lagrangian/node.hpp"

#include <span>
#include <vector>

namespace tercet::lagrangian {

/// One way out of a clash.
struct Case {
  Decision decision;
  double rise = 0; ///< A guess at what it adds to the bound; infinite if it surely closes the node.
  double freedom = 0; ///< A guess at the share of the node's schedules that it keeps.
};

/// Intervals that meet two by two all meet at one instant. So in every schedule either a member of
/// a clash leaves its spot, or one ends before another starts. Lists the moves, dearest first, and
/// then the orders that are possible if no member moves, cheapest first. `room` is the distance
/// from the node's bound to the cutoff.
void list_cases(const Instance& instance, const Node& node, const Draft& draft, Spot spot,
                std::span<const int> members, double room, std::vector<Case>& cases);

} // namespace tercet::lagrangian
