#pragma once

#include <vector>

namespace tercet::checking {

/// Finds nodes of an acyclic graph that no path joins and whose weights together pass the budget.
/// Empty if there are none. `order` has each node after its `predecessors`.
///
/// By Dilworth's theorem there are none exactly if the budget can flow along the arcs so that each
/// node's weight passes through it. The nodes draw on that flow in order, each from the nearest
/// place that has some to spare, so an order by time keeps the searches short.
std::vector<int> find_heavy_antichain(const std::vector<std::vector<int>>& predecessors,
                                      const std::vector<int>& order,
                                      const std::vector<double>& weights, double budget);

} // namespace tercet::checking
