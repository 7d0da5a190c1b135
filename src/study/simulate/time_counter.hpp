#pragma once

#include "study/checked_schedule.hpp"
#include "study/simulate/replay.hpp"

#include <tercet/simulate.hpp>

#include <vector>

namespace tercet {

/// Gathers what depends on the times of the runs: latency, missed deadlines and energy.
class TimeCounter {
public:
  TimeCounter(const CheckedSchedule& plan, const Replay& replay);

  void add(const Replay::Run& run);
  /// The simulation's tasks must be listed, in the problem's order.
  void summarize(Simulation& simulation);

private:
  struct TimedCopy {
    int task = 0;
    int step = 0;
    double length = 0;
    double power = 0;
    double deadline = unlimited; ///< The task's own.
  };

  [[nodiscard]] double idle_energy_at(double latency) const;
  [[nodiscard]] Backlog backlog() const;
  double percentile(std::ptrdiff_t percent);

  const CheckedSchedule& plan_;
  const Model& model_;
  double stretch_;
  double planned_energy_;
  std::vector<TimedCopy> copies_; ///< In order of task.

  std::vector<double> sample_; ///< The latencies of the first runs.
  double count_ = 0;
  double missed_ = 0;
  double missed_by_a_task_ = 0;
  std::vector<double> missed_by_task_;
  double over_worst_ = 0;
  double extra_latency_ = 0; ///< Summed over the runs, as is the next.
  double extra_energy_ = 0;
  double most_extra_energy_ = -unlimited;
  Range extent_{unlimited, 0};
};

} // namespace tercet
