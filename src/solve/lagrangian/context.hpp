#pragma once

#include "solve/control.hpp"
#include "solve/lagrangian/instance.hpp"
#include "solve/portfolio/incumbent.hpp"

#include <cstdint>

namespace tercet::lagrangian {

/// How often each rule has fired, so that tests can tell that they reach it. For one thread only.
struct Tally {
  std::int64_t closed_by_windows = 0;
  std::int64_t raised_by_load = 0;
  std::int64_t load_rows = 0;
  std::int64_t pool_loads = 0;
  std::int64_t capability_loads = 0;
  std::int64_t space_loads = 0;
  std::int64_t large_copy_loads = 0;
  std::int64_t closed_without_rows = 0;
  std::int64_t closed_with_rows = 0;
  std::int64_t closed_with_prices = 0;
  std::int64_t options_dropped = 0;
  std::int64_t dead_ends = 0;
  std::int64_t forced_orders = 0;
  std::int64_t guessed_orders = 0;
  std::int64_t guessed_moves = 0;
  std::int64_t twin_orders = 0;
  std::int64_t mode_splits = 0;
  std::int64_t device_splits = 0;
  std::int64_t pool_splits = 0;
};

/// What to decide first, where a draft has clashes.
enum class Strategy {
  clashes_first, ///< Best where a few clashes stand between a good draft and a schedule.
  places_first,  ///< Modes, then pools, then orders: best where loads set the latency.
};

struct Settings {
  Strategy first_strategy = Strategy::clashes_first;
  bool is_favourite = false; ///< It keeps its share of the work for as long as its bound is best.
  /// Tests turn these off: a heuristic that finds the optimum hides a rule that would prune it.
  bool use_heuristics = true;
  Tally* tally = nullptr;
};

/// What all parts of one search share.
struct Context {
  const Instance& instance;
  Incumbent& incumbent;
  const Control& control;
  Settings settings;

  void count(std::int64_t Tally::*rule, bool fired = true) const {
    if (settings.tally != nullptr && fired) {
      ++(settings.tally->*rule);
    }
  }
};

} // namespace tercet::lagrangian
