#include "solve/local/walk.hpp"

#include <algorithm>

namespace tercet::local {

Walk::Walk(const compile::Index& index, Incumbent& incumbent)
    : index_(index), network_(index.network), incumbent_(incumbent), scheduler_(index),
      places_(index.activity_count()), is_dragged_(places_.size()) {}

void Walk::note_places(int from, int end) {
  for (int at = from; at < end; ++at) {
    places_[list()[at]] = at;
  }
}

void Walk::start_afresh() {
  scheduler_.selection.add_up();
  note_places(0, static_cast<int>(list().size()));
  keep();
  first_change_ = 0;
}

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
  start_afresh();
  work_ += 200 * std::ssize(places_);
}

void Walk::go_to(const Position& position) {
  scheduler_.select(position.options);
  scheduler_.list = position.list;
  start_afresh();
}

void Walk::go_to(const std::vector<int>& options) {
  scheduler_.select(options);
  scheduler_.sort_by_tails();
  start_afresh();
}

void Walk::set_scoring(const Scoring& scoring) {
  scoring_ = scoring;
  if (std::exchange(scheduler_.target, scoring.target) != scoring.target) {
    first_change_ = 0;
  }
}

void Walk::take(int block, int option) {
  if (option == this->option(block)) {
    return;
  }
  scheduler_.selection.take(block, option);
  const int activity = index_.blocks[block].activities[0];
  first_change_ = std::min(first_change_, activity == absent ? 0 : place(activity));
  if (activity != absent && !network_.messages.empty()) { // Its hops follow their senders.
    for (const compile::Index::Link& parent : index_.links(activity, compile::backward)) {
      first_change_ = std::min(first_change_, place(parent.activity));
    }
  }
  work_ += 100 + 40 * index_.blocks.degree(block);
}

void Walk::move(int activity, int place) {
  std::vector<int>& items = scheduler_.list;
  const int from = this->place(activity);
  const int step = place > from ? 1 : -1;
  dragged_.clear();
  const auto drag = [&](int item) {
    dragged_.push_back(item);
    for (const int own : scheduler_.activities_of(item)) {
      if (own != absent && step > 0) {
        for (const int lag : index_.lags_out_of(own)) {
          is_dragged_[scheduler_.item_of(network_.lags[lag].to)] = 1;
        }
      }
      for (int lag = own == absent || step > 0 ? 0 : index_.first_lag(own + 1);
           lag > 0 && lag > index_.first_lag(own);) {
        is_dragged_[scheduler_.item_of(network_.lags[--lag].from)] = 1;
      }
    }
  };
  if (from == place) {
    return;
  }
  int free = from;
  for (int at = from; at != place + step; at += step) {
    old_items_.emplace_back(at, items[at]);
    if (at == from || is_dragged_[items[at]] != 0) {
      drag(items[at]);
    } else {
      items[std::exchange(free, free + step)] = items[at];
    }
  }
  for (const int item : dragged_) {
    items[std::exchange(free, free + step)] = item;
  }
  std::ranges::fill(is_dragged_, 0);
  note_places(std::min(from, place), std::max(from, place) + 1);
  first_change_ = std::min({first_change_, from, place});
  work_ += 30 + 6 * std::abs(place - from) + 20 * std::ssize(dragged_);
}

void Walk::rekey(std::span<const std::pair<int, double>> keys) {
  for (int at = 0; at < std::ssize(list()); ++at) {
    old_items_.emplace_back(at, list()[at]);
  }
  keys_ = sorted_starts_;
  for (const auto& [activity, key] : keys) {
    keys_[activity] = key;
  }
  scheduler_.sort_by(keys_);
  note_places(0, static_cast<int>(list().size()));
  first_change_ = 0;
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
  scheduler_.forget_from(first_change_);
  // No schedule with a greater latency can score well enough.
  double latest = has_target ? scoring_.target + room / scoring_.per_second_late
                             : (rate > 0 ? room / rate : unlimited);
  latest =
      std::min(latest, room < scoring_.penalty ? network_.deadline / (1 - room / scoring_.penalty)
                                               : unlimited);
  if (scheduler_.selection.has_changed() || std::exchange(has_stale_tails_, false)) {
    has_stale_tails_ = room < 0 || (most == unlimited && !scheduler_.has_alternatives());
    if (room < 0 || (!has_stale_tails_ && scheduler_.find_tails() > latest)) {
      return unlimited;
    }
  }
  if (!scheduler_.run(first_change_, latest)) {
    return unlimited;
  }
  const ListScheduler::Totals& totals = scheduler_.totals();
  latency_ = scheduler_.worst_latency();
  cost_ = scheduler_.selection.cost() + totals.regret;
  excess_ = totals.excess + excess_at(latency_);
  if (const double value = cost_ + rate * latency_;
      excess_ == 0 && value < std::min(best_value_, incumbent_.value()) - 1e-13 * std::abs(value)) {
    best_value_ = value;
    scheduler_.write(unoffered_ ? *unoffered_ : unoffered_.emplace());
  }
  const double of_time = has_target ? rate * (scoring_.target + latency_ - totals.latency) +
                                          scoring_.per_second_late * totals.tardiness
                                    : rate * latency_;
  return cost_ + of_time + scoring_.haste * totals.ends + scoring_.penalty * excess_;
}

void Walk::keep() {
  scheduler_.selection.keep();
  old_items_.clear();
  first_change_ = static_cast<int>(list().size());
}

void Walk::take_back() {
  has_stale_tails_ = has_stale_tails_ || scheduler_.selection.has_changed();
  scheduler_.selection.take_back();
  for (auto old = old_items_.rbegin(); old != old_items_.rend(); ++old) {
    scheduler_.list[old->first] = old->second;
    places_[old->second] = old->first;
  }
  scheduler_.forget_from(first_change_);
  keep();
}

void Walk::sort() {
  scheduler_.selection.add_up();
  sorted_starts_ = scheduler_.starts();
  scheduler_.sort_by(sorted_starts_);
  note_places(0, static_cast<int>(list().size()));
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
  return incumbent_.value() < before;
}

} // namespace tercet::local
