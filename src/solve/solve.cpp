#include "solve/solve.hpp"

#include "model/rates.hpp"
#include "model/wording.hpp"
#include "schedule/figures.hpp"
#include "solve/exact.hpp"
#include "solve/explain/explain.hpp"
#include "solve/first_schedule.hpp"
#include "solve/heft/heft.hpp"
#include "solve/make_result.hpp"
#include "solve/milp/milp.hpp"
#include "solve/ranges.hpp"
#include "solve/ties.hpp"
#include "solve/warm_start.hpp"

namespace tercet {
namespace {

/// Listing and checking a very large schedule takes time too, so some is kept in reserve.
Control search_of(const Model& model, const Control& control) {
  constexpr double seconds_per_item = 8e-6;
  return control.reserving(seconds_per_item *
                           static_cast<double>(model.task_count() + model.arcs().size()));
}

Outcome run_method(Method method, const Model& model, const Weights& weights, const Ranges& ranges,
                   const Control& whole, const Result* earlier) {
  const Objective objective = make_objective(weights, ranges);
  const Control control = search_of(model, whole);
  std::optional<Schedule> start =
      earlier != nullptr ? warm_start(model, weights, ranges, control, *earlier) : std::nullopt;
  // HEFT may use the reserve too, since a first schedule that is a little late beats none.
  Outcome outcome = method == Method::milp ? solve_milp(model, objective, control)
                                           : solve_heft(model, weights, whole);
  // The search needs no such help with a small problem.
  constexpr int many_runs = 1000;
  std::optional<Schedule> nearest;
  if (!outcome.schedule &&
      (method == Method::heft ||
       (method == Method::exact && model.task_count() * model.seat_count() > many_runs))) {
    nearest = nearest_list_schedule(model, weights, whole);
    outcome.schedule = nearest && assess(model, *nearest).keeps_limits() ? nearest : std::nullopt;
  }
  outcome.schedule = better_of(model, objective, std::move(outcome.schedule), std::move(start));
  if (method != Method::exact) {
    return outcome;
  }
  // Starting from HEFT's schedule keeps a run that is cut short from being worse than it.
  outcome = solve_exact(model, objective, control,
                        std::move(outcome.schedule ? outcome.schedule : nearest));
  if (outcome.schedule) {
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
  if (!is_hopeless) {
    outcome = run_method(options.method, model, weights, scaling.ranges, control, start);
  }

  Result result = make_result(model, weights, scaling.ranges, outcome, control.gap());
  result.method = options.method;
  result.limits = options.limits;
  result.unproved_ranges = std::move(scaling.unproved);
  if (outcome.is_infeasible()) {
    result.reasons = explain_infeasibility(model, control);
  } else if (!outcome.schedule && search.seconds_left() == 0) {
    result.reasons = {"The time limit of " + format_time(options.time_limit) +
                      " ran out before any schedule was found; allow more with --time-limit."};
  }
  require_feasible(model, result);
  result.seconds = control.seconds_used();
  return result;
}

} // namespace tercet
