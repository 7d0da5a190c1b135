#pragma once

#include "solve/identical/loads.hpp"
#include "solve/identical/scoreboard.hpp"

#include <optional>

namespace tercet::identical {

/// How the next task to place is chosen.
enum class Branching : std::uint8_t {
  by_structure, ///< Long, critical and well-connected tasks first.
  by_failures,  ///< Tasks whose choices fail often first, with restarts.
};

/// A complete depth-first search that first gives every task a processor, and then orders the tasks
/// that overlap. Strong where delays are long, and on forks, joins and independent tasks.
class AllocationSearch : public Search {
public:
  static bool suits(const TaskGraph& graph) { return graph.size() <= Allocation::most_tasks; }

  AllocationSearch(const TaskGraph& forward, const TaskGraph& backward, Branching branching);

  std::int64_t step(Scoreboard& board) override;
  [[nodiscard]] const RuleCounts& counts() const { return counts_; }

private:
  bool narrow(Allocation& allocation, Ticks target);
  void learn_from_failure();
  /// Leaves the rest in the current node, and pushes the branch to take first.
  void branch_on_processor();
  void branch_on_order(int first, int second);
  Allocation& push_copy();
  [[nodiscard]] int hardest_task(const Allocation& allocation) const;
  [[nodiscard]] int best_processor(const Allocation& allocation, int task) const;
  /// The two tasks in their better order.
  [[nodiscard]] std::optional<std::pair<int, int>>
  worst_overlap(const Allocation& allocation) const;
  [[nodiscard]] Plan plan_of(const Allocation& allocation) const;

  const TaskGraph& graph_;
  Branching branching_;
  RuleCounts counts_;
  MarginRaiser heads_;
  MarginRaiser tails_;
  LoadChecker loads_;
  std::vector<int> twin_classes_;
  std::vector<double> importance_; ///< How much a task's processor matters, at first sight.
  std::vector<double> score_;      ///< That again for each time that a choice for it has failed.
  std::int64_t failures_ = 0;
  std::int64_t next_restart_ = 64;
  int last_task_ = none;
  std::vector<Allocation> stack_; ///< Kept beyond `depth_`, to reuse the memory.
  std::size_t depth_ = 1;
};

} // namespace tercet::identical
