#pragma once

#include <tercet/problem.hpp>
#include <tercet/result.hpp>

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace tercet {

struct SimulateOptions {
  std::int64_t runs = 100'000;
  std::uint64_t seed = 1;
  /// From 0 to 1. Each copy's time and each hop's sending time is multiplied by a factor of its
  /// own, drawn evenly from 1 - jitter to 1 + jitter.
  double jitter = 0;
  /// Called many times a second. Return true to end with the runs made so far.
  std::function<bool()> should_stop;
  /// In each run, this many copies and hops take their whole `overrun` in place of jitter. They are
  /// drawn from those that have one.
  int overruns = 0;
};

/// Counts of runs, for one task.
struct TaskFaults {
  std::string task;
  std::int64_t failures = 0;           ///< Every copy failed.
  std::int64_t saves = 0;              ///< The primary failed and the replica did not.
  double model_failure = 0;            ///< The probability of a failure, by the model.
  std::optional<double> deadline = {}; ///< The task's own.
  double missed_deadlines = 0;         ///< The share of the runs in which a copy ended after that.

  bool operator==(const TaskFaults&) const = default;
};

/// Over all runs, whether they failed or not. `p90` is the latency that 90% of runs kept to.
struct LatencySpread {
  double planned = 0;
  double mean = 0;
  double min = 0;
  double p50 = 0;
  double p90 = 0;
  double p95 = 0;
  double p99 = 0;
  double max = 0;

  bool operator==(const LatencySpread&) const = default;
};

/// Of one run, on all devices together.
struct EnergySpread {
  double planned = 0; ///< At the stated times.
  double mean = 0;
  double max = 0;

  bool operator==(const EnergySpread&) const = default;
};

/// With a period, runs follow each other, and one that is late can delay the next.
struct Backlog {
  double period = 0;
  double early_latency = 0; ///< The mean of the first half of the runs.
  double late_latency = 0;  ///< The mean of the second half.
  /// Whether that is over a period more than any run could take by itself.
  bool builds_up = false;

  bool operator==(const Backlog&) const = default;
};

struct Simulation {
  std::int64_t runs = 0;
  std::uint64_t seed = 0;
  double jitter = 0;

  std::int64_t failures = 0; ///< Runs in which every copy of some task failed.
  std::int64_t saves = 0;    ///< Runs that succeeded, and would have failed with no replicas.
  double reliability = 0;    ///< The share of runs that succeeded.
  Range confidence_interval; ///< Of `reliability`: Wilson's, at 95%.
  double model_reliability = 0;
  std::vector<TaskFaults> tasks; ///< Those that failed most come first.

  LatencySpread latency;
  std::optional<double> deadline;
  double missed_deadlines = 0; ///< A share of the runs.

  double missed_task_deadlines = 0; ///< The share of runs in which some task missed its own.
  EnergySpread energy = {};
  int overruns = 0;                         ///< As in the options.
  std::optional<double> worst_latency = {}; ///< What a plan for overruns promises.
  double over_worst_latency = 0;            ///< The share of runs that ended after that.
  std::optional<Backlog> backlog = {};

  bool operator==(const Simulation&) const = default;
};

/// Replays the result's schedule with transient faults, drawn copy by copy. The same seed gives the
/// same figures. Throws InputError for bad options, or a result that fails the checker.
Simulation simulate(const Problem& problem, const Result& result,
                    const SimulateOptions& options = {});

} // namespace tercet
