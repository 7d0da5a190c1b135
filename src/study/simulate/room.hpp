#pragma once

#include "schedule/plan.hpp"

#include <cstdint>
#include <deque>
#include <vector>

namespace tercet {

/// A time from the 0 of one of many runs, which stays precise however many there are.
struct Moment {
  std::int64_t run = 0;
  double time = -unlimited;

  [[nodiscard]] double seen_from(std::int64_t other_run, const Model& model) const {
    return run == other_run ? time : time + static_cast<double>(run - other_run) * model.period();
  }
};

/// Memory and storage in a replay. Room is kept for each copy whose turn came earlier until it has
/// finished, even if it has not yet begun. So the last copy to join any set that runs together has
/// counted all the others. A plan for overruns needs none of this, since its waits make room.
class Room {
public:
  Room(const Model& model, const Schedule& schedule);

  /// From the 0 of the same run.
  [[nodiscard]] double earliest_start(const Plan::Step& step, Moment ready) const;
  void keep(const Plan::Step& step, Moment end);
  void clear();

private:
  struct Kept {
    CopyId copy;
    Moment end;
  };

  [[nodiscard]] bool is_counted(const Plan::Step& step) const;

  const Model& model_;
  const Schedule& schedule_;
  std::vector<bool> may_overflow_;     ///< By device.
  std::vector<int> counted_cores_;     ///< Those of such devices.
  std::vector<std::deque<Kept>> kept_; ///< By core, in turn: the last run of each copy.
};

} // namespace tercet
