#pragma once

#include "solve/portfolio/incumbent.hpp"

#include <cstdint>
#include <limits>
#include <memory>
#include <string_view>
#include <vector>

namespace tercet {

/// A search that can be paused, so that several take turns on one incumbent. It runs on one thread
/// at a time, and does its set-up in its first turn, which may never come.
class Engine {
public:
  Engine() = default;
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  virtual ~Engine() = default;

  [[nodiscard]] virtual std::string_view name() const = 0;

  /// Does about this much work, and returns how much it did, in rough nanoseconds.
  virtual std::int64_t take_turn(std::int64_t work) = 0;

  /// True once further turns would be of no use.
  [[nodiscard]] virtual bool has_retired() const { return false; }
  /// Whether it has nothing to do for now, once all engines have done this much work.
  [[nodiscard]] virtual bool is_waiting(double /*run_work*/) const { return false; }
  /// Whether it can raise the bound.
  [[nodiscard]] virtual bool can_prove() const { return true; }
  /// Scales its share of the work, as it learns how much good it does.
  [[nodiscard]] virtual double promise() const { return 1; }
  virtual void add_statistics(Statistics& /*statistics*/) const {}
};

/// An engine, and its share of the work.
struct Entrant {
  std::unique_ptr<Engine> engine;
  double share = 1;
  /// Work that the others do first, for each unit of their shares.
  double wait = 0;
  bool joins_with_threads = false; ///< It is of use only on a further thread.
};

/// Gives each turn to the idle engine that is furthest behind its share, until the incumbent is
/// settled, the control stops the run, or no engine is left that might prove or find more. It also
/// ends once the incumbent has more refusals than `most_refusals`.
void run_portfolio(std::vector<Entrant> entrants, Incumbent& incumbent,
                   int most_refusals = std::numeric_limits<int>::max());

} // namespace tercet
