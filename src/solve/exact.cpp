#include "solve/exact.hpp"

#include "model/critical_path.hpp"
#include "schedule/left_shift.hpp"
#include "solve/heuristics/annealing.hpp"
#include "solve/heuristics/tabu.hpp"
#include "solve/identical/identical.hpp"
#include "solve/lagrangian/context.hpp"
#include "solve/lagrangian/lagrangian.hpp"
#include "solve/learning/learning.hpp"

#include <algorithm>
#include <utility>

namespace tercet {
namespace {

/// Holds for any size: no energy, no failures and no contention.
double plain_bound(const Model& model, const Objective& objective) {
  if (objective.per_joule < 0 || objective.per_log_reliability > 0) {
    return -unlimited;
  }
  return objective({.latency = shortest_critical_path(model)});
}

std::vector<Entrant> line_up(Incumbent& incumbent) {
  const Parameters& parameters = incumbent.control().parameters();
  std::vector<Entrant> entrants;
  if (parameters.identical_share > 0 &&
      has_identical_processors(incumbent.model(), incumbent.objective())) {
    entrants = make_identical_searches(incumbent);
  } else {
    for (std::unique_ptr<Engine>& worker : make_lagrangian_search(incumbent, {})) {
      entrants.push_back({std::move(worker), parameters.lagrangian_share, 0, !entrants.empty()});
    }
  }
  entrants.push_back({make_tabu_search(incumbent), parameters.tabu_share * parameters.local_search_share});
  entrants.push_back({make_annealing(incumbent), parameters.annealing_share * parameters.local_search_share});
  entrants.push_back({make_learning_search(incumbent), parameters.learning_share});
  return entrants;
}

} // namespace

Outcome solve_exact(const Model& model, const Objective& objective, const Control& control,
                    std::optional<Schedule> start) {
  Incumbent incumbent(model, objective, control);
  if (start) {
    incumbent.offer(*start);
  }
  if (!control.should_stop()) {
    run_portfolio(line_up(incumbent), incumbent);
  }
  if (incumbent.bound() == -unlimited) {
    incumbent.raise_bound(plain_bound(model, incumbent.objective()));
  }
  Outcome outcome = incumbent.outcome();
  if (outcome.schedule && !model.has_period() && model.overruns() == 0) {
    outcome.schedule = left_shifted(model, std::move(*outcome.schedule));
  }
  return outcome;
}

Schedule improve_briefly(const Model& model, const Objective& objective, const Control& control,
                         Schedule start) {
  Parameters brief = control.parameters();
  brief.most_work = brief.brief_work;
  return solve_exact(model, objective, control.with_threads(1).with_parameters(brief), start)
      .schedule.value_or(std::move(start));
}

} // namespace tercet
