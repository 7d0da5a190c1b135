#pragma once

#include <vector>

namespace tercet {

/// The busy intervals of a resource that does one thing at a time. They stand in chunks that each
/// know their widest gap, so that a search passes over a crowded stretch at once.
class Track {
public:
  struct Interval {
    double start = 0;
    double finish = 0;
  };

  /// The earliest start from `ready` at which this much time is free.
  [[nodiscard]] double earliest_start(double ready, double length) const {
    return chunks_.empty() || ready >= chunks_.back().busy.back().finish ? ready
                                                                         : find_gap(ready, length);
  }

  void add(Interval interval);
  void remove(Interval interval);

private:
  struct Chunk {
    std::vector<Interval> busy; ///< In order, and never empty.
    /// No gap between two of the intervals is wider, rounding included.
    double widest_gap = 0;

    void measure();
  };

  [[nodiscard]] double find_gap(double ready, double length) const;
  std::vector<Chunk>::iterator chunk_for(Interval interval);

  std::vector<Chunk> chunks_;
};

} // namespace tercet
