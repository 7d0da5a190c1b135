#include "solve/exact.hpp"

#include "compile/compile.hpp"
#include "model/candidates.hpp"
#include "model/critical_path.hpp"
#include "schedule/ledger.hpp"
#include "schedule/left_shift.hpp"
#include "solve/line_up.hpp"
#include "solve/local/ties.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace tercet {
namespace {

/// Holds for any size: no energy, no failures, and the longest path or an even share of the work.
double plain_bound(const Model& model, const Objective& objective) {
  if (objective.per_joule < 0 || objective.per_log_reliability > 0) {
    return -unlimited;
  }
  double work = 0;
  for (int task = 0; task < model.task_count(); ++task) {
    double least = unlimited;
    for (const int seat : usable_seats(model, task)) {
      least = std::min(least, model.time(task, seat));
    }
    work += least == unlimited ? 0 : least;
  }
  constexpr double below_rounding = 1 - 1e-10;
  return objective({.latency = std::max(shortest_critical_path(model),
                                        below_rounding * work / model.core_count())});
}

/// Whether the start, or else the size, makes it worth a try to do without the batteries.
bool may_skip_batteries(const Incumbent& incumbent, double size) {
  const Model& model = incumbent.model();
  const std::optional<Schedule> start = incumbent.nearest();
  if (!start) {
    return size < incumbent.parameters().most_size_on_trust;
  }
  const std::vector<double> energy = working_energy(model, *start);
  for (int device = 0; device < model.device_count(); ++device) {
    if (model.device(device).energy != unlimited &&
        (2 * energy[device] > model.device(device).energy || model.device(device).idle_power > 0)) {
      return false;
    }
  }
  return true;
}

/// Returns a schedule that ties with the incumbent's, if time ran out before a proof.
std::optional<Schedule> search(Incumbent& incumbent, const Control& whole) {
  using compile::Batteries;
  const Parameters& parameters = incumbent.parameters();
  const Control& control = incumbent.control();
  const double size = compile::network_size(incumbent.model());
  for (const Batteries batteries : {Batteries::left_out, Batteries::kept}) {
    // Compiling cannot be cut short. It takes a fraction of the time that a learning search needs.
    if (size > parameters.most_network_size || control.should_stop() ||
        control.seconds_left() < parameters.seconds_per_entry / 5 * size) {
      break;
    }
    if (batteries == Batteries::left_out && !may_skip_batteries(incumbent, size)) {
      continue;
    }
    const compile::Index index(compile::compile(incumbent.model(), incumbent.objective(),
                                                compile::Cores::pooled, batteries));
    if (index.blocks.constant() == unlimited) {
      incumbent.raise_bound(unlimited);
      break;
    }
    relaxation::Root root(index, incumbent);
    incumbent.raise_bound(root.floor);
    const int most_refusals =
        index.network.lacks_budgets ? incumbent.refusals() : std::numeric_limits<int>::max();
    run_portfolio(line_up(root, size), incumbent, most_refusals);
    if (incumbent.is_settled() || whole.should_stop()) {
      break;
    }
    if (control.should_stop() && incumbent.value() != unlimited) {
      return local::gather_tasks(index, incumbent, whole);
    }
    if (incumbent.refusals() <= most_refusals) {
      break;
    }
  }
  return std::nullopt;
}

} // namespace

Outcome solve_exact(const Model& model, const Objective& objective, const Control& control,
                    std::optional<Schedule> start) {
  constexpr double most_seconds = 0.2;
  const Control before_ties = control.reserving(
      std::min(most_seconds, control.parameters().tie_share * control.seconds_left()));
  Incumbent incumbent(model, objective, before_ties);
  if (start) {
    incumbent.offer(*start);
  }
  std::optional<Schedule> tied = search(incumbent, control);
  if (!incumbent.is_settled()) {
    incumbent.raise_bound(plain_bound(model, incumbent.objective()));
  }
  Outcome outcome = incumbent.outcome();
  if (tied) {
    outcome.schedule = std::move(tied);
  }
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
