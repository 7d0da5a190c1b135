#include "solve/local/walk.hpp"

#include <algorithm>

namespace tercet::local {

Walk::Walk(const compile::Index& index, Incumbent& incumbent)
    : index_(index), network_(index.network), incumbent_(incumbent), scheduler_(index) {}

void Walk::go_to(const Schedule& schedule) {
  const compile::Point point = compile::point_of(incumbent_.model(), network_, schedule);
  const Blocks& blocks = index_.blocks;
  std::vector<int> options;
  for (int block = 0; block < blocks.size(); ++block) {
    // The scheduler chooses among equal options, from the selected one on.
    int option = blocks.find_option(block, point.picks);
    while (option > blocks.mode(blocks.mode_of(option)).first_option &&
           blocks.option(option - 1).cost == blocks.option(option).cost &&
           blocks.option(option - 1).usage == blocks.option(option).usage) {
      --option;
    }
    options.push_back(option);
  }
  scheduler_.select(options);
  scheduler_.sort_by(point.starts);
  keep();
  work_ += 200 * index_.activity_count();
}

bool Walk::go_to_best() {
  // A schedule's starts do not always lead back to it, above all in a period.
  if (value_of_best_ == incumbent_.value() && value_of_best_ != unlimited) {
    go_to(best_);
    return true;
  }
  const std::optional<Schedule> best = incumbent_.nearest();
  if (best) {
    go_to(*best);
  }
  return best.has_value();
}

void Walk::go_to(const Position& position) {
  scheduler_.select(position.options);
  scheduler_.list.assign(position.list);
  keep();
}

void Walk::go_to(const std::vector<int>& options) {
  scheduler_.select(options);
  scheduler_.sort_by_tails();
  keep();
}

void Walk::go_to(const std::vector<int>& options, const std::vector<double>& keys) {
  scheduler_.select(options);
  scheduler_.sort_by(keys);
  keep();
}

void Walk::set_scoring(const Scoring& scoring) {
  scoring_ = scoring;
  scheduler_.set_manner({scoring.target, scoring.keeps_order});
}

void Walk::take(int block, int option) {
  work_ += option == this->option(block) ? 0 : 100 + 40 * index_.blocks.degree(block);
  scheduler_.selection.take(block, option);
}

/// The messages of those tasks leave the list, and join it again where they then belong.
void Walk::rekey(std::span<const std::pair<int, double>> keys) {
  keys_ = sorted_starts_;
  for (const auto& [activity, key] : keys) {
    keys_[activity] = key;
  }
  scheduler_.list.erase_hops([&](int hop) {
    while (!index_.is_copy(hop)) {
      hop = index_.source_of(index_.first_lag(hop));
    }
    return keys_[hop] != sorted_starts_[hop];
  });
  scheduler_.list.sort_by(keys_);
}

double Walk::excess_at(double latency) const {
  const compile::Selection& selection = scheduler_.selection;
  double excess =
      selection.broken_bans() + (latency > network_.deadline ? 1 - network_.deadline / latency : 0);
  for (const int number : index_.budgets) {
    const compile::Budget& budget = network_.budgets[number];
    const double spent = selection.spent(number) + budget.sum.per_second * latency;
    excess += spent > budget.limit ? 1 - budget.limit / spent : 0;
  }
  return excess;
}

double Walk::evaluate(double most) {
  const double rate = network_.objective.per_second;
  const bool has_target = scoring_.target != unlimited;
  scheduler_.selection.update();
  const double room = most - scheduler_.selection.cost() - scoring_.penalty * excess_at(0) -
                      (has_target ? rate * scoring_.target : 0);
  work_ += 30 + 6 * std::ssize(index_.budgets);
  // No schedule with a greater latency can score well enough.
  double latest = has_target ? scoring_.target + room / scoring_.per_second_late
                             : (rate > 0 ? room / rate : unlimited);
  latest =
      std::min(latest, room < scoring_.penalty ? network_.deadline / (1 - room / scoring_.penalty)
                                               : unlimited);
  if (room < 0 || !scheduler_.run(latest)) {
    return unlimited;
  }
  const ListScheduler::Totals& totals = scheduler_.totals();
  latency_ = scheduler_.worst_latency();
  cost_ = scheduler_.selection.cost() + totals.regret;
  excess_ = totals.excess + excess_at(latency_);
  if (const double value = cost_ + rate * latency_;
      excess_ == 0 && value < std::min(best_value_, incumbent_.value()) - 1e-13 * std::abs(value)) {
    best_value_ = value;
    best_ = position();
    scheduler_.write(unoffered_ ? *unoffered_ : unoffered_.emplace());
  }
  const double of_time = has_target ? rate * (scoring_.target + latency_ - totals.latency) +
                                          scoring_.per_second_late * totals.tardiness
                                    : rate * latency_;
  return cost_ + of_time + scoring_.haste * totals.ends + scoring_.penalty * excess_;
}

void Walk::keep() {
  scheduler_.selection.keep();
  scheduler_.list.keep();
}

void Walk::take_back() {
  scheduler_.selection.take_back();
  scheduler_.list.take_back();
}

void Walk::sort() {
  scheduler_.selection.add_up();
  sorted_starts_ = scheduler_.starts();
  scheduler_.sort_by(sorted_starts_);
}

Schedule Walk::schedule() {
  compile::Solution solution;
  scheduler_.write(solution);
  return compile::schedule_at(incumbent_.model(), network_, solution);
}

bool Walk::offer_best() {
  const double before = incumbent_.value();
  if (unoffered_) {
    scheduler_.offer(*std::exchange(unoffered_, std::nullopt), incumbent_);
  }
  value_of_best_ = incumbent_.value() < before ? incumbent_.value() : value_of_best_;
  return incumbent_.value() < before;
}

} // namespace tercet::local
