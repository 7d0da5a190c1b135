#pragma once

#include "solve/control.hpp"
#include "solve/identical/rule_counts.hpp"
#include "solve/identical/task_graph.hpp"

#include <span>

namespace tercet::identical {

/// Raises the graph's heads. They stay valid if it is stopped part of the way.
void raise_heads(TaskGraph& graph, const Control& control, RuleCounts& counts);

/// No schedule is shorter. Uses the heads and tails, and is weaker if it is stopped.
Ticks least_makespan(const TaskGraph& graph, const Control& control, RuleCounts& counts);

/// Rising, for each task that takes time: its tail if it is the last such on its processor.
std::vector<std::pair<Ticks, int>> closing_tails(const TaskGraph& graph);

/// The most work that fits before `target` on processors that each lose one of `heads` at the
/// start and one of `tails` at the end. Both lists are rising.
Ticks room_between(std::span<const Ticks> heads, std::span<const Ticks> tails, Ticks target);

} // namespace tercet::identical
