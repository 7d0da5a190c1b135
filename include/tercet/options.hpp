#pragma once

#include <tercet/problem.hpp>

#include <functional>
#include <optional>

namespace tercet {

enum class Method {
  exact,    ///< Tercet's own searches, run together; proves optimality and infeasibility.
  milp,     ///< The paper's formulation on HiGHS; proves the same, slowly.
  heft,     ///< The paper's list heuristic; proves nothing.
  external, ///< Only in a result: another program, or a person, made the schedule.
};

enum class Duplication {
  selective, ///< A replica if, and only if, the primary misses the task's threshold.
  optional,  ///< Any primary may have a replica.
  none,
};

/// How the range of each objective is found.
enum class Normalization {
  bounds,   ///< In closed form.
  extremes, ///< Least and greatest over feasible schedules.
  payoff,   ///< Best and worst among the three single-objective optima.
};

struct Progress {
  std::optional<double> objective; ///< Of the best schedule so far.
  std::optional<double> bound;
  double seconds = 0;
};

struct SolveOptions {
  Method method = Method::exact;
  Duplication duplication = Duplication::selective;
  /// If set, replaces the problem's ranges. Otherwise `bounds` fills those that it leaves out.
  std::optional<Normalization> normalize;
  std::optional<Weights> weights; ///< Replace the problem's.
  Limits limits;                  ///< Each one that is set replaces the problem's.
  double time_limit = 60;         ///< Seconds, for the whole call.
  double gap = 1e-5;              ///< A schedule proved this close to the best counts as optimal.
  int threads = 0;                ///< 0: all cores, once a run has proved not to be short.

  /// Both are called many times a second, only on the thread that called the function.
  std::function<void(const Progress&)> on_progress;
  std::function<bool()> should_stop; ///< Return true to end with the best schedule so far.

  std::optional<Rates> rates = {}; ///< Replace the problem's weights, ranges and rates.
};

} // namespace tercet
