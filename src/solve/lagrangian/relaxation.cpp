#include "solve/lagrangian/relaxation.hpp"

#include <utility>

namespace tercet::lagrangian {

Relaxation::Relaxation(const Context& context)
    : context_(context), instance_(context.instance), windows_(instance_), loads_(context),
      costs_(instance_), min_sum_(instance_, context.control), drafts_(context) {}

void Relaxation::count_pass(const Node& node) {
  const std::int64_t arcs = std::ssize(instance_.model.arcs());
  const std::int64_t options = std::ssize(node.options);
  work_ +=
      150 * (instance_.task_count + arcs) + 20 * options * (1 + 2 * arcs / instance_.task_count);
}

Verdict Relaxation::prune(Node& node) {
  const std::size_t options_before = node.options.size();
  if (!node.prune(instance_, cutoff())) {
    return Verdict::closed;
  }
  if (node.options.size() < options_before) {
    context_.count(&Tally::options_dropped);
    drafts_.review(node);
  }
  return Verdict::open;
}

/// The least cost with latency left out, plus the least latency. What room that leaves under the
/// cutoff also limits the latency.
Verdict Relaxation::bound_without_rows(Node& node) {
  const double per_second = instance_.objective.per_second;
  const double enough = cutoff() - per_second * node.latency.low;
  costs_.set_prices(node);
  const double untimed = min_sum_.run(node, costs_, node.messages[1], enough, nullptr);
  if (untimed == -unlimited) {
    return Verdict::stopped;
  }
  if (untimed >= enough) {
    context_.count(&Tally::closed_without_rows);
    return Verdict::closed;
  }
  for (int at = 0; at < std::ssize(node.options); ++at) {
    Option& option = node.options[at];
    const double latency = std::max(option.through(instance_.modes[option.mode]), node.latency.low);
    option.bound = std::max(option.bound, untimed + min_sum_.surcharge(at) + per_second * latency);
  }
  node.latency.high = std::clamp((cutoff() - untimed) / per_second * (1 + 1e-12), node.latency.low,
                                 node.latency.high);
  return Verdict::open;
}

/// Applies the bounds that need no steps, for as long as they drop many options.
Verdict Relaxation::propagate(Node& node) {
  Verdict verdict = Verdict::open;
  do {
    options_when_propagated_ = node.options.size();
    count_pass(node);
    windows_.update(node);
    context_.count(&Tally::closed_by_windows, node.latency.low > node.latency.high);
    if (node.latency.low <= node.latency.high) {
      const double load = loads_.least_latency(node);
      context_.count(&Tally::raised_by_load, load > node.latency.low);
      node.latency.low = load;
    }
    if (node.latency.low > node.latency.high) {
      return Verdict::closed;
    }
    verdict = instance_.objective.per_second > 0 ? bound_without_rows(node) : Verdict::open;
    verdict = verdict == Verdict::open ? prune(node) : verdict;
  } while (verdict == Verdict::open && 9 * node.options.size() <= 8 * options_when_propagated_);
  return verdict;
}

double Relaxation::bound_with_rows(Node& node) {
  costs_.set_prices(node);
  costs_.add_rows(node);
  count_pass(node);
  const double bound = min_sum_.run(node, costs_, node.messages[0], cutoff(), &draft_.picks);
  for (int at = 0; at < std::ssize(node.options); ++at) {
    node.options[at].bound = std::max(node.options[at].bound, bound + min_sum_.surcharge(at));
  }
  if (bound >= cutoff()) {
    context_.count(&Tally::closed_with_rows, !node.multipliers.rows().empty());
    context_.count(&Tally::closed_with_prices, node.multipliers.prices().any());
  }
  return bound;
}

/// Gives the node the rows that the latest draft makes longest.
void Relaxation::study_draft(Node& node, bool with_loads) {
  draft_.evaluate(instance_, node.ordering);
  double latency = std::max(node.latency.low, draft_.figures.latency);
  if (with_loads) {
    const double unloaded = std::exchange(latency, loads_.add_rows(node, draft_, latency));
    context_.count(&Tally::load_rows, latency > unloaded);
  }
  if (instance_.objective.per_second > 0 || draft_.figures.latency > node.latency.high) {
    draft_.trace_critical_path(path_);
    node.multipliers.add({}, path_);
  }
  drafts_.consider(node, draft_, latency);
}

/// Subgradient steps with Polyak's step size. No bound can pass a draft's value, so that is the
/// target where it is under the cutoff.
Verdict Relaxation::climb(Node& node, Effort effort) {
  constexpr double overshoot = 0.2; // Both are shares of the room under the cutoff.
  constexpr double near_enough = 0.02;
  double best_bound = -unlimited;
  double boldness = 1;
  int steps_without_gain = 0;
  for (int step = 0; (step < effort.steps || !drafts_.has_best()) && !node.has_fixed_modes();
       ++step) {
    const double bound = bound_with_rows(node);
    if (bound == -unlimited || context_.control.should_stop()) {
      return Verdict::stopped;
    }
    if (bound >= cutoff()) {
      return Verdict::closed;
    }
    if (bound > best_bound) {
      best_bound = bound;
      node.multipliers.keep();
      steps_without_gain = 0;
    } else if (++steps_without_gain == effort.patience) {
      boldness /= 2;
      steps_without_gain = 0;
    }
    study_draft(node, step == 0 || effort.loads_at_every_step);
    Verdict verdict = prune(node);
    if (verdict == Verdict::open && 5 * node.options.size() < 4 * options_when_propagated_) {
      verdict = propagate(node);
    }
    if (verdict != Verdict::open) {
      return verdict;
    }
    // Aiming at the cutoff itself would only ever approach it.
    const double room = cutoff() - node.bound;
    const double target = std::min(cutoff() + overshoot * room, drafts_.best_value());
    const bool has_moved =
        target - best_bound > near_enough * room && boldness > 0.01 &&
        node.multipliers.ascend(instance_, draft_, node.latency, boldness * (target - bound));
    if (!has_moved && drafts_.has_best()) {
      break;
    }
  }
  node.multipliers.restore();
  return Verdict::open;
}

/// With every mode fixed, the one draft is itself a bound.
Verdict Relaxation::settle(Node& node) {
  draft_.picks.assign(node.options.begin(), node.options.end());
  draft_.evaluate(instance_, node.ordering);
  drafts_.clear();
  drafts_.consider(node, draft_, std::max(node.latency.low, draft_.figures.latency));
  for (Option& option : node.options) {
    option.bound = std::max({option.bound, node.bound, drafts_.best_value()});
  }
  return prune(node);
}

Verdict Relaxation::tighten(Node& node, double ceiling, Effort effort) {
  ceiling_ = ceiling;
  count_pass(node);
  drafts_.clear();
  Verdict verdict = context_.control.should_stop() ? Verdict::stopped : prune(node);
  if (verdict == Verdict::open) {
    verdict = propagate(node);
  }
  if (verdict == Verdict::open && !node.has_fixed_modes()) {
    verdict = climb(node, effort);
  }
  if (verdict == Verdict::open && node.has_fixed_modes()) {
    verdict = settle(node);
  }
  if (verdict == Verdict::open) {
    drafts_.finish(node);
  }
  return verdict;
}

} // namespace tercet::lagrangian
