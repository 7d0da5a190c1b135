#pragma once

#include "model/random.hpp"
#include "solve/local/walk.hpp"

namespace tercet::local {

/// What holds a schedule up, for moves to aim at.
struct Bottlenecks {
  /// Of the walk's schedule, which must have just been evaluated.
  void find(const compile::Index& index, Walk& walk, Random& random);

  /// By activity: the longest path from its start to the end, along the lags and its lane.
  std::vector<double> rests;
  std::vector<int> ranks;         ///< By activity: its place on its lane.
  std::vector<int> critical_path; ///< One of them, drawn at random. The last activity comes first.
  std::vector<Pair> waits;        ///< An activity that waited for its lane, and the one before it.

private:
  void rank_bookings(const ListScheduler& times);
  /// On its lane, or `absent`.
  [[nodiscard]] int before(const ListScheduler& times, int activity) const;
  void trace_back(const compile::Index& index, const ListScheduler& times, int next,
                  Random& random);
};

} // namespace tercet::local
