#include "study/score/score.hpp"

#include "check/checker.hpp"
#include "model/rates.hpp"
#include "schedule/from_result.hpp"
#include "solve/make_result.hpp"
#include "solve/ranges.hpp"
#include "study/checked_schedule.hpp"
#include "study/score/timing.hpp"

#include <cmath>

namespace tercet {
namespace {

/// The checker verifies an objective only if it comes with all its ranges.
bool states_its_scale(const Result& result) {
  return result.ranges.latency && result.ranges.energy && result.ranges.log_reliability;
}

std::variant<Schedule, std::vector<Violation>> resolved(const Model& model, const Result& given) {
  if (!given.is_timed && !given.schedule.empty()) {
    return timed_in_order(model, given);
  }
  if (auto violations = find_violations(model, given); !violations.empty()) {
    return violations;
  }
  return schedule_from(model, given);
}

} // namespace

Examination examine(const Problem& problem, const Result& given, SolveOptions options) {
  const Model model(problem, given.duplication, given.limits);
  const bool is_weighed = options.weights || options.rates;
  if (!is_weighed && (states_its_scale(given) || given.weights != Weights{})) {
    options.weights = given.weights;
  }
  const Weighing weighing = weighing_of(model, options);
  Scaling scaling{given.ranges, given.unproved_ranges};
  if (is_weighed || options.normalize || !states_its_scale(given)) {
    scaling = weighing.ranges ? Scaling{*weighing.ranges}
                              : find_ranges(model, options.normalize, Control(options));
  }
  const auto result_of = [&](std::optional<Schedule> schedule) {
    Result result = make_result(model, weighing.weights, scaling.ranges, {std::move(schedule)}, 0);
    result.method = Method::external;
    result.limits = given.limits;
    result.unproved_ranges = scaling.unproved;
    return result;
  };

  Examination found;
  auto schedule = resolved(model, given);
  if (auto* whole = std::get_if<Schedule>(&schedule)) {
    found.result = result_of(std::move(*whole));
    if (!given.is_timed) {
      found.violations = find_violations(model, found.result);
    }
  } else {
    found.violations = std::get<1>(std::move(schedule));
  }
  if (!found.violations.empty()) {
    found.result = result_of(std::nullopt);
    for (const Violation& violation : found.violations) {
      found.result.reasons.push_back(violation.message);
    }
  }
  return found;
}

Result score(const Problem& problem, const Result& given) { return examine(problem, given).result; }

Result with_times(const Problem& problem, Result result) {
  if (result.is_timed) {
    return result;
  }
  Examination found = examine(problem, result);
  refuse_if_any(found.violations);
  return std::move(found.result);
}

Result as_start(const Problem& problem, Result start, const SolveOptions& options) {
  if (start.is_timed) {
    return start;
  }
  start.duplication = options.duplication;
  start.limits = options.limits;
  Result scored = score(problem, start);
  return std::move(scored.schedule.empty() ? start : scored);
}

Result with_provenance(const Result& saved, Result scored) {
  // A schedule that was put in the place of Tercet's does not have its objective or its gap.
  const auto is_near = [](std::optional<double> one, std::optional<double> other) {
    return one && other && std::abs(*one - *other) <= 1e-9 * (1 + std::abs(*other));
  };
  const bool is_own = saved.method != Method::external && saved.is_timed &&
                      !saved.problem_digest.empty() && saved.objective && states_its_scale(saved) &&
                      (saved.bound ? is_near(*saved.bound + saved.gap.value_or(0), saved.objective)
                                   : saved.status == Status::feasible);
  if (!is_own) {
    return scored;
  }
  if (saved.problem_digest == scored.problem_digest && saved.limits == scored.limits &&
      saved.duplication == scored.duplication && saved.ranges == scored.ranges &&
      is_near(saved.weights.latency, scored.weights.latency) &&
      is_near(saved.weights.energy, scored.weights.energy) && saved.latency && saved.energy &&
      saved.log_reliability) {
    return saved;
  }
  scored.method = saved.method;
  scored.seconds = saved.seconds;
  return scored;
}

Result without_figures(Result result) {
  for (const auto figure : {&Result::objective, &Result::latency, &Result::worst_latency,
                            &Result::energy, &Result::reliability, &Result::log_reliability}) {
    (result.*figure).reset();
  }
  return result;
}

} // namespace tercet
