#pragma once

#include "model/schedule.hpp"
#include "solve/lagrangian/context.hpp"
#include "solve/lagrangian/draft.hpp"
#include "solve/lagrangian/timelines.hpp"

#include <array>
#include <span>
#include <utility>
#include <vector>

namespace tercet::lagrangian {

/// Turns drafts into schedules.
class ListScheduler {
public:
  explicit ListScheduler(const Context& context);

  /// Keeps the draft's modes, takes tasks by longest tail, and gives each the cores that cost least
  /// in reliability and lateness. Returns the objective, or infinity once it cannot be under
  /// `to_beat` or within the limits. The draft needs its tails. `haste`, by task, is added to
  /// the tails for ordering.
  double build(const Draft& draft, double to_beat, std::span<const double> haste = {});

  /// Takes copies in order of the draft's starts, in the draft's pools. If the draft has no clash,
  /// no copy starts later than it does there.
  double realise(const Draft& draft);

  /// The last schedule built.
  [[nodiscard]] Schedule schedule() const;

private:
  struct Run {
    int core = 0;
    double start = 0;
  };
  using Runs = std::array<Run, 2>;

  [[nodiscard]] double ready_time(const Draft& draft, int task, int device) const;
  Run earliest_run(int task, int pool, double length, double ready);
  Runs earliest_runs(int task, const Mode& mode, const Choice& choice, std::array<double, 2> ready);
  void queue_by_tail(const Draft& draft, std::span<const double> haste);
  int place(const Draft& draft, int task, double& horizon);

  const Instance& instance_;
  const Control& control_;
  Timelines timelines_;
  std::vector<Runs> runs_;                    ///< By task.
  std::vector<std::pair<double, int>> queue_; ///< Priority, lowest first, and topological rank.
};

} // namespace tercet::lagrangian
