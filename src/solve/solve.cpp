#include "solve/solve.hpp"

#include "model/rates.hpp"
#include "model/wording.hpp"
#include "schedule/figures.hpp"
#include "solve/exact.hpp"
#include "solve/explain/explain.hpp"
#include "solve/first_schedule.hpp"
#include "solve/make_result.hpp"
#include "solve/milp/milp.hpp"
#include "solve/ranges.hpp"
#include "solve/ties.hpp"
#include "solve/warm_start.hpp"

namespace tercet {
namespace {

/// About how long it takes to find a schedule's worst case, which cannot be cut short.
double worst_case_seconds(const Model& model) {
  constexpr double seconds_per_step = 1e-9;
  const auto steps = static_cast<double>(model.task_count() + model.arcs().size());
  return model.overruns() < steps ? seconds_per_step * steps * model.overruns() : 0;
}

/// Listing and checking a very large schedule takes time too, so some is kept in reserve.
Control search_of(const Model& model, const Control& control) {
  constexpr double seconds_per_item = 8e-6;
  return control.reserving(seconds_per_item *
                               static_cast<double>(model.task_count() + model.arcs().size()) +
                           3 * worst_case_seconds(model));
}

Outcome run_method(Method method, const Model& model, const Weights& weights, const Ranges& ranges,
                   const Control& whole, const Result* earlier) {
  const Objective objective = make_objective(weights, ranges);
  const Control control = search_of(model, whole);
  std::optional<Schedule> start =
      earlier != nullptr ? warm_start(model, weights, ranges, control, *earlier) : std::nullopt;
  if (method == Method::milp) {
    Outcome outcome = solve_milp(model, objective, control);
    outcome.schedule = better_of(model, objective, std::move(outcome.schedule), std::move(start));
    return outcome;
  }
  // HEFT may use the reserve too, since a first schedule that is a little late beats none.
  const double worst_case = worst_case_seconds(model);
  FirstSchedule first =
      first_schedule(model, weights, whole.reserving(3 * worst_case), method == Method::exact);
  first.schedule = better_of(model, objective, std::move(first.schedule), std::move(start));
  if (method == Method::heft || (worst_case > 0 && control.should_stop())) {
    return {std::move(first.schedule)};
  }
  // Starting from HEFT's schedule keeps a run that is cut short from being worse than it.
  Outcome outcome = solve_exact(model, objective, control, std::move(first).nearest());
  if (outcome.schedule && !control.should_stop()) {
    outcome.schedule = break_ties(model, weights, ranges, control, std::move(*outcome.schedule));
  }
  return outcome;
}

} // namespace

Result solve(const Problem& problem, const SolveOptions& options) {
  return solve(problem, options, Control(options), nullptr);
}

Result solve(const Problem& problem, const SolveOptions& options, const Result& start) {
  return solve(problem, options, Control(options), &start);
}

Result solve(const Problem& problem, const SolveOptions& options, const Control& control,
             const Result* start) {
  if (options.method == Method::external) {
    throw InputError("the method 'external' only marks a schedule that was made elsewhere; solve "
                     "with exact, heft or milp");
  }
  const Model model(problem, options.duplication, options.limits);
  const Weighing weighing = weighing_of(model, options);
  const Weights& weights = weighing.weights;
  const Control search = search_of(model, control);
  // HEFT proves nothing, so its failures stay `unknown`.
  const bool is_hopeless = options.method != Method::heft && !simple_causes(model).empty();
  Scaling scaling =
      weighing.ranges ? Scaling{*weighing.ranges}
                      : find_ranges(model, is_hopeless ? std::nullopt : options.normalize, search);
  Outcome outcome{std::nullopt, unlimited};
  const double least_seconds = 3 * worst_case_seconds(model);
  const bool is_too_large = least_seconds > std::max(0.1, control.seconds_left());
  if (!is_hopeless) {
    outcome = is_too_large
                  ? Outcome{}
                  : run_method(options.method, model, weights, scaling.ranges, control, start);
  }

  Result result = make_result(model, weights, scaling.ranges, outcome, control.gap());
  result.method = options.method;
  result.limits = options.limits;
  result.unproved_ranges = std::move(scaling.unproved);
  if (outcome.is_infeasible()) {
    result.reasons = explain_infeasibility(model, control);
  } else if (is_too_large) {
    result.reasons = {"With so many overruns, finding and checking the worst case of one schedule "
                      "takes about " +
                      format_time(least_seconds) +
                      "; allow that with --time-limit, or plan for all overruns."};
  } else if (!outcome.schedule && search.seconds_left() == 0) {
    result.reasons = {"The time limit of " + format_time(options.time_limit) +
                      " ran out before any schedule was found; allow more with --time-limit."};
  }
  require_feasible(model, result);
  result.seconds = control.seconds_used();
  return result;
}

} // namespace tercet
