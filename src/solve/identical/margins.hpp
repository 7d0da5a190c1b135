#pragma once

#include "solve/identical/allocation.hpp"
#include "solve/identical/one_processor.hpp"
#include "solve/identical/rule_counts.hpp"

#include <utility>

namespace tercet::identical {

/// What narrowing an allocation came to. A greater value overrides a lesser.
enum class Narrowing : std::uint8_t { unchanged, changed, impossible };

/// Raises an allocation's heads or tails, and forbids the processors on which a task is then late.
class MarginRaiser {
public:
  /// `graph` is the reversed one for the back.
  MarginRaiser(const TaskGraph& graph, RuleCounts& counts)
      : graph_(graph), side_(graph.is_reversed ? back : front),
        other_side_(graph.is_reversed ? front : back), counts_(counts) {}

  /// One pass over the graph.
  Narrowing raise(Allocation& allocation, Ticks target);
  /// In rough nanoseconds, since the last call.
  std::int64_t take_cost() { return std::exchange(cost_, 0); }

private:
  Ticks margin_on(const Allocation& allocation, int task, int processor, Ticks target);

  const TaskGraph& graph_;
  Side side_;
  Side other_side_;
  RuleCounts& counts_;
  std::array<Ticks, Allocation::most_tasks> least_{};
  Queue local_;
  std::vector<Supplier> suppliers_;
  std::int64_t cost_ = 0;
};

} // namespace tercet::identical
