#include "study/compare.hpp"

#include "model/names.hpp"
#include "model/objective.hpp"
#include "model/rates.hpp"
#include "model/wording.hpp"
#include "solve/ranges.hpp"
#include "study/score/score.hpp"

#include <tercet/error.hpp>
#include <tercet/solve.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace tercet {
namespace {

std::vector<Method> with_heft_last(const std::vector<Method>& listed) {
  std::vector<Method> methods;
  for (const Method method : listed) {
    if (method != Method::heft && std::ranges::count(methods, method) == 0) {
      methods.push_back(method);
    }
  }
  methods.push_back(Method::heft);
  return methods;
}

std::optional<double> relative_gain(double baseline, double value) {
  if (baseline == 0) {
    return value == 0 ? std::optional(0.0) : std::nullopt;
  }
  return (baseline - value) / baseline;
}

Gains gains_over(const Result& heft, const Result& result) {
  if (!heft.objective || !result.objective) {
    return {};
  }
  return {relative_gain(heft.worst_latency.value_or(*heft.latency),
                        result.worst_latency.value_or(*result.latency)),
          relative_gain(*heft.energy, *result.energy),
          relative_gain(-std::expm1(*heft.log_reliability), -std::expm1(*result.log_reliability))};
}

/// Counts the copies, and then drops the lists, which over many runs would fill the memory.
void condense(ComparedRun& run) {
  Result& result = run.result;
  for (const DeviceUse& device : result.devices) {
    run.copies.push_back({device.id});
  }
  for (const ScheduledCopy& copy : result.schedule) {
    DeviceCopies& count = *std::ranges::find(run.copies, copy.device, &DeviceCopies::device);
    ++(copy.copy == Copy::replica ? count.replicas : count.primaries);
    run.replicas = run.replicas.value_or(0) + (copy.copy == Copy::replica ? 1 : 0);
  }
  result.schedule = std::vector<ScheduledCopy>();
  result.transfers = std::vector<Transfer>();
  result.devices = std::vector<DeviceUse>();
  result.waits = std::vector<Wait>();
}

void summarise(MethodSummary& summary, const std::vector<ComparedRun>& runs) {
  const auto counts = [&](const ComparedRun& run) {
    return run.result.method == summary.method && run.file == summary.file;
  };
  for (const ComparedRun& run : runs) {
    if (const Result& result = run.result; counts(run)) {
      ++summary.runs;
      summary.schedules += result.objective ? 1 : 0;
      summary.proofs += result.status == Status::optimal || result.status == Status::infeasible;
      summary.comparisons += run.gains.latency || run.gains.energy || run.gains.failure;
    }
  }
  for (const auto gain : {&Gains::latency, &Gains::energy, &Gains::failure}) {
    double sum = 0;
    int count = 0;
    for (const ComparedRun& run : runs) {
      if (counts(run) && run.gains.*gain) {
        sum += *(run.gains.*gain);
        ++count;
      }
    }
    if (count > 0) {
      summary.mean_gains.*gain = sum / count;
    }
  }
}

class Comparer {
public:
  explicit Comparer(const CompareOptions& options)
      : options_(options), methods_(with_heft_last(options.methods)) {}

  void add_problem(const LabelledProblem& given) {
    if (stops()) {
      return;
    }
    comparison_.problems.push_back(given.label);
    announce(given.label + ": ranges");
    SolveOptions rules = options_.solve;
    if (!options_.weights.empty()) {
      rules.weights = options_.weights.front();
    }
    const Model model(given.problem, rules.duplication, rules.limits);
    const Weighing weighing = weighing_of(model, rules);
    const Scaling scaling = weighing.ranges ? Scaling{*weighing.ranges}
                                            : find_ranges(model, rules.normalize, Control(rules));
    Problem problem = given.problem;
    problem.ranges = scaling.ranges;
    const std::size_t first = comparison_.runs.size();
    for (const Weights& weights :
         options_.weights.empty() ? std::vector{weighing.weights} : options_.weights) {
      add_runs(problem, weights, given.outside);
    }
    for (std::size_t run = first; run < comparison_.runs.size(); ++run) {
      comparison_.runs[run].result.unproved_ranges = scaling.unproved;
    }
  }

  Comparison finish() && {
    std::vector<MethodSummary>& summaries = comparison_.summaries;
    for (const Method method : methods_) {
      summaries.push_back({.method = method});
    }
    for (const ComparedRun& run : comparison_.runs) {
      if (std::ranges::count(summaries, run.file, &MethodSummary::file) == 0) {
        summaries.insert(summaries.end() - 1, {.method = Method::external, .file = run.file});
      }
    }
    for (MethodSummary& summary : summaries) {
      summarise(summary, comparison_.runs);
    }
    return std::move(comparison_);
  }

private:
  bool stops() {
    if (options_.solve.should_stop && options_.solve.should_stop()) {
      comparison_.is_complete = false;
    }
    return !comparison_.is_complete;
  }

  void announce(const std::string& what) const {
    if (options_.on_run) {
      options_.on_run(what);
    }
  }

  /// If one of these runs is cut short, none is kept: it would be no fair comparison.
  void add_runs(const Problem& problem, const Weights& weights,
                const std::vector<OutsideSchedule>& outside) {
    std::vector<ComparedRun> runs;
    for (const Method method : methods_) {
      if (stops()) {
        return;
      }
      announce(fmt::format("{}: {} with weights {:g},{:g},{:g}", comparison_.problems.back(),
                           name_of(method), weights.latency, weights.energy, weights.reliability));
      runs.push_back(run_of(method, problem, weights));
      condense(runs.back());
    }
    for (const OutsideSchedule& schedule : outside) {
      condense(*runs.insert(runs.end() - 1, run_of(schedule, problem, weights)));
    }
    for (std::size_t run = 0; run + 1 < runs.size(); ++run) {
      runs[run].gains = gains_over(runs.back().result, runs[run].result);
    }
    if (!stops()) {
      comparison_.runs.insert(comparison_.runs.end(), runs.begin(), runs.end());
    }
  }

  [[nodiscard]] ComparedRun run_of(Method method, const Problem& problem,
                                   const Weights& weights) const {
    SolveOptions options = options_.solve;
    options.method = method;
    options.weights = weights;
    options.rates.reset();
    options.normalize.reset();
    ComparedRun run{comparison_.problems.size() - 1, weights};
    try {
      run.result = solve(problem, options);
    } catch (const InputError& refusal) {
      if (method != Method::milp) {
        throw;
      }
      run.is_declined = true;
      run.result = {.method = method,
                    .weights = normalized(weights),
                    .ranges = problem.ranges,
                    .reasons = {refusal.what()}};
    }
    return run;
  }

  [[nodiscard]] ComparedRun run_of(const OutsideSchedule& outside, const Problem& problem,
                                   const Weights& weights) const {
    constexpr std::size_t most_reasons = 5;
    Result given = without_figures(outside.result);
    given.duplication = options_.solve.duplication;
    given.limits = options_.solve.limits;
    Result scored = examine(problem, given, {.weights = weights}).result;
    if (const std::size_t count = scored.reasons.size(); count > most_reasons) {
      scored.reasons.resize(most_reasons);
      scored.reasons.push_back("and " + count_of(count - most_reasons, "more fault"));
    }
    return {.problem = comparison_.problems.size() - 1,
            .weights = weights,
            .result = std::move(scored),
            .file = outside.file};
  }

  const CompareOptions& options_;
  std::vector<Method> methods_;
  Comparison comparison_;
};

} // namespace

Comparison compare(const std::vector<LabelledProblem>& problems, const CompareOptions& options) {
  Comparer comparer(options);
  for (const LabelledProblem& problem : problems) {
    comparer.add_problem(problem);
  }
  return std::move(comparer).finish();
}

Status overall_status(const Comparison& comparison) {
  std::set<std::size_t> infeasible;
  for (const ComparedRun& run : comparison.runs) {
    if (run.result.objective) {
      return Status::feasible;
    }
    if (run.result.status == Status::infeasible) {
      infeasible.insert(run.problem);
    }
  }
  return comparison.is_complete && infeasible.size() == comparison.problems.size()
             ? Status::infeasible
             : Status::unknown;
}

} // namespace tercet
