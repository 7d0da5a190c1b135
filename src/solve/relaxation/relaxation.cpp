#include "solve/relaxation/relaxation.hpp"

#include <algorithm>

namespace tercet::relaxation {

Relaxation::Relaxation(const Root& root)
    : root_(root), index_(root.index), rate_(index_.network.objective.per_second), windows_(index_),
      loads_(index_, windows_), costs_(index_.network, index_.quantities, index_.blocks),
      min_sum_(index_.blocks, root.incumbent.control()), draft_(index_),
      options_(index_.blocks.size()),
      recent_(static_cast<std::size_t>(root.incumbent.parameters().recent_drafts)) {}

std::int64_t Relaxation::work() const {
  return work_ + windows_.work() + min_sum_.work() + draft_.work() +
         (scheduler_ ? scheduler_->work() : 0);
}

void Relaxation::add_statistics(Statistics& statistics, std::string_view engine) const {
  statistics.add(engine, "closed by windows", counts_.closed_by_windows);
  statistics.add(engine, "raised by loads", counts_.raised_by_loads);
  statistics.add(engine, "closed by costs", counts_.closed_untimed);
  statistics.add(engine, "closed by prices", counts_.closed_by_prices);
  statistics.add(engine, "rows of paths", counts_.path_rows);
  statistics.add(engine, "rows of loads", counts_.load_rows);
  statistics.add(engine, "rows of budgets", counts_.budget_rows);
  statistics.add(engine, "rows of deadlines", counts_.deadline_rows);
  statistics.add(engine, "steps", counts_.steps);
}

Verdict Relaxation::prune(Node& node) {
  work_ += 5 * std::ssize(node.candidates) + std::ssize(node.messages[0]);
  if (!node.prune(index_.blocks, cutoff())) {
    return Verdict::closed;
  }
  for (int block = 0; block < std::ssize(best_); ++block) {
    const auto is_best = [&](const Candidate& candidate) { return candidate.has(best_[block]); };
    if (std::ranges::none_of(node.of(block), is_best)) {
      best_.clear();
    }
  }
  return Verdict::open;
}

/// Each candidate's bound is that of the last min-sum, its surcharge, and a rate times its least
/// latency. An option is dearer by what it costs more than its mode's cheapest.
void Relaxation::raise_candidates(Node& node, double bound, double per_second) {
  const Blocks& blocks = index_.blocks;
  const double limit = cutoff();
  for (int block = 0; block < blocks.size(); ++block) {
    for (int at = node.first(block); at < node.first(block + 1); ++at) {
      Candidate& candidate = node.candidates[at];
      double own = bound + min_sum_.surcharge(at);
      if (per_second > 0) {
        own +=
            per_second * std::max(candidate.through(blocks.mode(candidate.mode)), node.latency.low);
      }
      candidate.bound = std::max(candidate.bound, own);
      if (candidate.open == 1 || own >= limit) {
        continue;
      }
      if (costs_.is_fine(block)) {
        candidate.keep_options(blocks, [&](int option) {
          return own + (costs_.of_option(block, option) - costs_.own[at]) < limit;
        });
        continue;
      }
      const Blocks::Option* options = &blocks.option(candidate.option);
      while (own + (options[std::bit_width(candidate.open) - 1].cost - options[0].cost) >= limit) {
        candidate.open ^= std::bit_floor(candidate.open);
      }
    }
  }
  work_ += 20 * std::ssize(node.candidates);
}

/// The least cost with the latency left out, plus the least latency. What room that leaves under
/// the cutoff also limits the latency.
Verdict Relaxation::bound_untimed(Node& node) {
  costs_.set(node, Node::untimed);
  const double enough = cutoff() - costs_.per_second * node.latency.low;
  const double untimed = min_sum_.run(node, costs_, node.messages[Node::untimed], enough, nullptr);
  if (untimed == -unlimited) {
    return Verdict::stopped;
  }
  if (untimed >= enough) {
    ++counts_.closed_untimed;
    return Verdict::closed;
  }
  raise_candidates(node, untimed, costs_.per_second);
  const double room = cutoff() - untimed + 1e-15 * std::abs(untimed);
  node.latency.high =
      std::clamp(room / costs_.per_second * (1 + 1e-12), node.latency.low, node.latency.high);
  return Verdict::open;
}

/// Applies the bounds that need no steps, for as long as they drop many candidates.
Verdict Relaxation::propagate(Node& node) {
  Verdict verdict = Verdict::open;
  do {
    candidates_when_propagated_ = node.candidates.size();
    windows_.update(node);
    const double latest = (1 + 1e-14) * node.latency.high;
    counts_.closed_by_windows += node.latency.low > latest ? 1 : 0;
    if (node.latency.low <= latest) {
      const double load = loads_.least_latency(node);
      counts_.raised_by_loads += load > node.latency.low ? 1 : 0;
      node.latency.low = load;
      work_ += 40 * index_.activity_count();
    }
    if (node.latency.low > latest) {
      return Verdict::closed;
    }
    node.latency.high = std::max(node.latency.high, node.latency.low);
    verdict = rate_ > 0 ? bound_untimed(node) : Verdict::open;
    verdict = verdict == Verdict::open ? prune(node) : verdict;
  } while (verdict == Verdict::open &&
           9 * node.candidates.size() <= 8 * candidates_when_propagated_);
  return verdict;
}

double Relaxation::bound_timed(Node& node) {
  costs_.set(node, Node::timed);
  const double of_latency =
      costs_.per_second * (costs_.per_second >= 0 ? node.latency.low : node.latency.high);
  const double bound =
      of_latency + min_sum_.run(node, costs_, node.messages[Node::timed],
                                cutoff() - of_latency + 1e-15 * std::abs(of_latency), &options_);
  if (bound < cutoff()) {
    raise_candidates(node, bound, 0);
  } else {
    ++counts_.closed_by_prices;
  }
  for (const Prices::Entry& entry : node.prices.entries()) {
    work_ += 20 + 15 * std::ssize(entry.row->terms);
  }
  ++counts_.steps;
  return bound;
}

void Relaxation::propose(const std::vector<int>& options) {
  if (!scheduler_) {
    scheduler_.emplace(index_);
  }
  scheduler_->try_options(options, root_.incumbent);
}

/// In the node, the draft cannot end before `latency`.
void Relaxation::consider_draft(const Node& node, double latency) {
  recent_[seen_++ % recent_.size()] = options_;
  const bool keeps_limits =
      draft_.is_legal() && std::ranges::none_of(index_.budgets, [&](int budget) {
        return draft_.excess(budget, latency) > 0;
      });
  const double value = draft_.selection().cost() + rate_ * latency;
  const bool is_in_node = keeps_limits && latency <= (1 + 1e-14) * node.latency.high;
  if ((is_in_node && value < best_value()) || best_value() == unlimited) {
    best_ = options_;
    best_value_ = is_in_node ? value : unlimited;
    best_latency_ = latency;
    crowding_ = latency > 0 ? 1 - draft_.latency() / latency : 0;
  }
  if (root_.incumbent.parameters().schedules_drafts && keeps_limits &&
      latency <= root_.latest_end && value < root_.incumbent.value() &&
      std::exchange(proposed_value_, value) != value) {
    propose(options_);
  }
}

/// Gives the node the rows that the latest draft breaks, or makes longest.
void Relaxation::study_draft(Node& node, bool with_loads) {
  draft_.evaluate(node, options_);
  double latency = std::max(node.latency.low, draft_.latency());
  if (with_loads) {
    for (int activity = 0; activity < index_.activity_count(); ++activity) {
      index_.for_each_holding(activity, draft_.selection().picks(),
                              [&](compile::Index::Holding holding) {
                                loads_.count(node, holding, draft_.selection().length(activity));
                              });
    }
    latency = loads_.find_rows(node, latency, rows_);
    counts_.load_rows += std::ssize(rows_);
    std::ranges::for_each(rows_, [&](const Row& row) { node.prices.add(row); });
    work_ += 50 * index_.activity_count();
  }
  bool does_time_cost = rate_ > 0 || draft_.latency() > node.latency.high;
  for (const int budget : index_.budgets) {
    if (draft_.excess(budget, latency) > 0) {
      node.prices.add(root_.budget_rows[budget]);
      does_time_cost = does_time_cost || root_.budget_rows[budget]->per_second > 0;
      ++counts_.budget_rows;
    }
  }
  if (does_time_cost && draft_.find_path_row(node, row_)) {
    node.prices.add(row_);
    ++counts_.path_rows;
  }
  if (draft_.find_broken_row(node, row_)) {
    node.prices.add(row_);
    ++counts_.deadline_rows;
  }
  consider_draft(node, latency);
}

/// Subgradient steps with Polyak's step size. No bound can pass a draft's value, so that is the
/// target where it is under the cutoff.
Verdict Relaxation::climb(Node& node, Climb& climb, std::int64_t until) {
  const Parameters& parameters = root_.incumbent.parameters();
  while ((climb.taken < climb.steps || best_.empty()) && !node.has_fixed_modes()) {
    const double bound = bound_timed(node);
    if (bound == -unlimited || root_.incumbent.control().should_stop()) {
      return Verdict::stopped;
    }
    if (bound >= cutoff()) {
      return Verdict::closed;
    }
    if (bound > climb.best_bound) {
      climb.best_bound = bound;
      climb.stalls = 0;
      node.prices.keep();
    } else if (++climb.stalls == climb.patience) {
      climb.boldness /= 2;
      climb.stalls = 0;
    }
    study_draft(node, climb.taken++ % climb.steps_between_loads == 0);
    Verdict verdict = prune(node);
    if (verdict == Verdict::open && 5 * node.candidates.size() < 4 * candidates_when_propagated_) {
      verdict = propagate(node);
    }
    if (verdict != Verdict::open) {
      return verdict;
    }
    // Aiming at the cutoff itself would only ever approach it.
    const double room = cutoff() - node.bound;
    const double target = std::min(cutoff() + parameters.step_overshoot * room, best_value());
    const bool has_moved = target - climb.best_bound > parameters.least_step_gain * room &&
                           climb.boldness > climb.least_boldness &&
                           node.prices.ascend(draft_.selection(), draft_.latency(), node.latency,
                                              rate_, climb.boldness * (target - bound));
    if (!has_moved && !best_.empty()) {
      break;
    }
    if (work() >= until && climb.taken < climb.steps) {
      return Verdict::paused;
    }
  }
  node.prices.restore();
  return Verdict::open;
}

/// With every mode fixed: whether the draft would keep the budget if each of its terms had its
/// least open option.
bool Relaxation::may_keep_budget(const Node& node, int budget) const {
  double excess = draft_.excess(budget, std::max(node.latency.low, draft_.latency()));
  for (const Term& term : excess > 0 ? root_.budget_rows[budget]->terms : std::span<const Term>()) {
    const compile::View view = index_.blocks.view(index_.quantities.table(term.quantity));
    if (view.blocks[0] != absent && !view.joins_blocks()) {
      double least = unlimited;
      node.of(view.blocks[0]).front().for_each_option([&](int option) {
        const Pair& picks = index_.blocks.option(option).picks;
        least = std::min(least, view.at(picks, picks));
      });
      excess -= (1 + 1e-14) * (draft_.selection().value(term.quantity) - least);
    }
  }
  return excess <= 0;
}

/// With every mode fixed, the draft of the cheapest options is itself a bound.
Verdict Relaxation::settle(Node& node) {
  std::ranges::transform(node.candidates, options_.begin(), &Candidate::option);
  draft_.evaluate(node, options_);
  const double latency = std::max(node.latency.low, draft_.latency());
  if (!draft_.is_legal() || latency > (1 + 1e-14) * node.latency.high ||
      !std::ranges::all_of(index_.budgets,
                           [&](int budget) { return may_keep_budget(node, budget); })) {
    return Verdict::closed;
  }
  best_.clear();
  seen_ = 0;
  consider_draft(node, latency);
  const double value = draft_.selection().cost() + rate_ * latency;
  const double limit = cutoff();
  for (Candidate& candidate : node.candidates) {
    candidate.bound = std::max({candidate.bound, node.bound, value});
    const double cheapest = index_.blocks.option(candidate.option).cost;
    candidate.keep_options(index_.blocks, [&](int option) {
      return value + (index_.blocks.option(option).cost - cheapest) < limit;
    });
  }
  return prune(node);
}

Verdict Relaxation::tighten(Node& node, double ceiling, Climb& climb, std::int64_t until) {
  ceiling_ = ceiling;
  if (climb.taken == 0) {
    best_.clear();
    seen_ = 0;
  }
  Verdict verdict = root_.incumbent.control().should_stop() ? Verdict::stopped : prune(node);
  if (verdict == Verdict::open && climb.taken == 0) {
    verdict = propagate(node);
  }
  if (verdict == Verdict::open && !node.has_fixed_modes()) {
    verdict = this->climb(node, climb, until);
  }
  if (verdict == Verdict::open && node.has_fixed_modes()) {
    verdict = settle(node);
  }
  if (verdict == Verdict::open) {
    if (best_ != draft_.selection().options()) {
      draft_.evaluate(node, best_);
    }
    draft_.find_tails(node);
  }
  return verdict;
}

} // namespace tercet::relaxation
