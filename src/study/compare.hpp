#pragma once

#include <tercet/options.hpp>
#include <tercet/problem.hpp>
#include <tercet/result.hpp>

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace tercet {

/// The ten weight vectors of the paper's experiments.
inline constexpr std::array<Weights, 10> paper_weights{{
    {1, 1, 1},
    {2, 1, 0},
    {1, 2, 0},
    {2, 0, 1},
    {1, 0, 2},
    {0, 2, 1},
    {0, 1, 2},
    {1, 0, 0},
    {0, 1, 0},
    {0, 0, 1},
}};

struct OutsideSchedule {
  std::string file;
  Result result;
};

struct LabelledProblem {
  std::string label;
  Problem problem;
  /// Scored under the comparison's rules and scale, whatever they record or claim.
  std::vector<OutsideSchedule> outside = {};
};

struct CompareOptions {
  /// HEFT runs whether it is listed or not, since gains are measured against it.
  std::vector<Method> methods{Method::exact};
  std::vector<Weights> weights; ///< If empty, each problem's own.
  /// Its method and weights are not used. The time limit is for each run, and for finding each
  /// problem's ranges.
  SolveOptions solve;
  std::function<void(const std::string&)> on_run; ///< Told what is about to run.
};

/// (HEFT's value - the method's) / HEFT's value, so positive is better. Missing if either has no
/// schedule, or if only HEFT's value is 0.
struct Gains {
  std::optional<double> latency; ///< With overruns, of the worst latency.
  std::optional<double> energy;
  std::optional<double> failure; ///< Of the probability that the workflow fails.
};

struct DeviceCopies {
  std::string device;
  int primaries = 0;
  int replicas = 0;
};

struct ComparedRun {
  std::size_t problem = 0; ///< Its index in `Comparison::problems`.
  Weights weights;         ///< As given.
  Result result;           ///< Without its schedule, transfers and devices.
  std::optional<int> replicas;
  std::vector<DeviceCopies> copies; ///< Empty if there is no schedule.
  Gains gains;                      ///< Empty for HEFT.
  bool is_declined = false;         ///< The method would not take the problem; the result says why.
  std::string file = {};            ///< Of an outside schedule.

  [[nodiscard]] bool is_invalid() const { return !file.empty() && !result.objective; }
};

struct MethodSummary {
  Method method = Method::exact;
  std::string file; ///< Of an outside schedule.
  int runs = 0;
  int schedules = 0;
  int proofs = 0;      ///< Of optimality or infeasibility.
  int comparisons = 0; ///< Runs in which both this method and HEFT found a schedule.
  Gains mean_gains;    ///< Over those runs alone.
};

struct Comparison {
  std::vector<std::string> problems;
  std::vector<ComparedRun> runs; ///< By problem, then weights, then method or file, HEFT last.
  std::vector<MethodSummary> summaries;
  bool is_complete = true; ///< False if it was asked to stop.
};

/// Solves each problem by each method under each weight vector, all on one scaling for the problem.
/// A MILP that is too large, or declines a key, counts as finding nothing, with the reason in its
/// result.
Comparison compare(const std::vector<LabelledProblem>& problems, const CompareOptions& options);

/// `feasible` if any run has a schedule, else `infeasible` if every problem is proved to have none,
/// else `unknown`.
Status overall_status(const Comparison& comparison);

} // namespace tercet
