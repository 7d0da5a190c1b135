#pragma once

#include "solve/identical/task_graph.hpp"

// Task graphs for identical processors, and a plain search that shares no logic with the method.

namespace tercet::testing {

/// Five to nine tasks on one to four processors: forks, joins, trees and random graphs, with short
/// or long delays, twins and tasks that take no time.
identical::TaskGraph small_graph(std::uint64_t seed);

identical::Ticks brute_force_makespan(const identical::TaskGraph& graph);

bool is_feasible(const identical::TaskGraph& graph, const identical::Plan& plan);

} // namespace tercet::testing
