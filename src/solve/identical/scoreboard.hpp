#pragma once

#include "solve/identical/task_graph.hpp"

#include <atomic>
#include <mutex>

namespace tercet::identical {

/// The incumbent in ticks: the best plan and the best bound so far. Safe across threads.
class Scoreboard {
public:
  /// Starts from running all tasks in turn.
  Scoreboard(const TaskGraph& graph, Ticks deadline);

  /// Keeps the plan, which is one of `graph`, if it is the shortest so far.
  void offer(const TaskGraph& graph, const Plan& plan);
  /// Longer plans are no longer worth finding.
  void lower_target(Ticks target);
  /// No schedule is shorter than this.
  void raise_bound(Ticks bound);

  /// The best plan as one of `graph`. It may miss the deadline.
  [[nodiscard]] Plan plan(const TaskGraph& graph) const;
  [[nodiscard]] Ticks makespan() const { return makespan_; }
  [[nodiscard]] Ticks bound() const { return bound_; }
  [[nodiscard]] bool meets_deadline() const { return makespan_ <= deadline_; }

  /// The longest makespan that is still worth finding. It never rises.
  [[nodiscard]] Ticks target() const { return target_; }
  [[nodiscard]] bool is_settled() const { return bound_ > target(); }

private:
  Ticks deadline_;
  std::atomic<Ticks> target_;
  mutable std::mutex mutex_;
  Plan plan_;
  std::atomic<Ticks> makespan_ = never;
  std::atomic<Ticks> bound_ = 0;
};

/// A search that can be paused, so that several take turns.
class Search {
public:
  Search() = default;
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  virtual ~Search() = default;

  /// Does one small piece of work, and returns its cost in rough nanoseconds. The cost is counted,
  /// not timed, so that runs repeat. Must not be called once this search has settled the board.
  virtual std::int64_t step(Scoreboard& board) = 0;
};

} // namespace tercet::identical
