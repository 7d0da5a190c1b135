#pragma once

#include "model/random.hpp"
#include "solve/identical/scoreboard.hpp"

#include <array>

namespace tercet::identical {

/// The idle time of one processor.
class IdleTime {
public:
  struct Slot {
    Ticks start = 0;
    Ticks idle_before = 0;
    std::size_t gap = 0;
  };

  /// The earliest room for a task that takes time.
  [[nodiscard]] Slot find(Ticks ready, Ticks time) const;
  void take(const Slot& slot, Ticks time);
  void clear();

private:
  struct Gap {
    Ticks from = 0;
    Ticks to = 0;
  };
  std::vector<Gap> gaps_;
  Ticks end_ = 0;
};

/// List schedules from ever new priorities. Each is then scheduled backwards and forwards in the
/// order of its last pass, for as long as that shortens it. Proves nothing.
class ListSearch : public Search {
public:
  ListSearch(const TaskGraph& forward, const TaskGraph& backward, std::uint64_t seed);

  std::int64_t step(Scoreboard& board) override;
  [[nodiscard]] int passes() const { return passes_; }

private:
  [[nodiscard]] const TaskGraph& graph() const { return *graphs_[direction_]; }
  void begin_pass(const Scoreboard& board);
  [[nodiscard]] std::vector<Ticks> fresh_priorities();
  void place(int task);

  std::array<const TaskGraph*, 2> graphs_;
  Random random_;
  int direction_ = 1;
  int passes_ = 0;
  int lists_ = 0;
  int passes_left_ = 0; ///< Before this list is given up, unless it gets shorter.
  Ticks shortest_ = never;
  bool keeps_processors_ = false;
  std::vector<int> order_;
  std::size_t placed_ = 0;
  Plan plan_;
  std::vector<IdleTime> idle_;
};

} // namespace tercet::identical
