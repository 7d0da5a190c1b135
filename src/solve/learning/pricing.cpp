#include "solve/learning/pricing.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tercet::learning {

Pricing::Pricing(const compile::Network& network, const compile::Sum& objective,
                 const compile::Windows& windows, Range latency, double cutoff,
                 const std::function<bool(int, int)>& is_open)
    : network_(network), windows_(windows), latency_(latency), cutoff_(cutoff), min_sum_(network) {
  // Entries that no such schedule can have would only cost precision.
  const double room = 2 * (cutoff - objective.least()) + 1e-9 * std::abs(cutoff);
  turnover_ = std::abs(room);
  for (const compile::Table& term : objective.terms) {
    min_sum_.add(min_sum_.place_for(term), term, 1, term.least() + room);
  }
  for (int choice = 0; choice < std::ssize(network.choices); ++choice) {
    for (int option = 0; option < network.choices[choice].size(); ++option) {
      if (!is_open(choice, option)) {
        min_sum_.forbid(choice, option);
      }
    }
  }
}

int Pricing::source(const compile::Table& table, double most) {
  const auto [entry, is_new] = source_numbers_.try_emplace(&table, sources_.size());
  if (is_new) {
    sources_.push_back({&table, min_sum_.place_for(table), 2 * most});
  }
  return entry->second;
}

void Pricing::add_row(Row row) {
  work_ += 60 * std::ssize(row.terms) + 5 * std::ssize(rows_);
  if (std::ranges::none_of(rows_, [&](const Row& other) {
        return other.constant == row.constant && other.terms == row.terms;
      })) {
    rows_.push_back(std::move(row));
  }
}

/// The longest path under the present picks, with those late that overrun most.
void Pricing::add_path_row() {
  const std::vector<compile::Activity>& activities = network_.activities;
  std::vector<double> starts(activities.size());
  std::vector<const compile::Lag*> causes(activities.size());
  std::ranges::transform(activities, starts.begin(), &compile::Activity::release);
  const auto end_of = [&](int activity) {
    return starts[activity] + activities[activity].length.at(picks());
  };
  for (const compile::Lag& lag : network_.lags) {
    const double start = end_of(lag.from) + lag.delay.at(picks());
    if (lag.when.choice == compile::no_choice && start > starts[lag.to]) {
      starts[lag.to] = start;
      causes[lag.to] = &lag;
    }
  }
  std::vector<int> path{0};
  for (int activity = 1; activity < std::ssize(activities); ++activity) {
    path[0] = end_of(activity) > end_of(path[0]) ? activity : path[0];
  }
  Row row;
  for (; causes[path.back()] != nullptr; path.push_back(causes[path.back()]->from)) {
    row.terms.emplace_back(source(causes[path.back()]->delay, latency_.high), 1);
  }
  row.constant = activities[path.back()].release;
  std::ranges::stable_sort(path, std::greater<>(), [&](int activity) {
    return network_.overruns == 0 ? 0
                                  : activities[activity].late_length.at(picks()) -
                                        activities[activity].length.at(picks());
  });
  for (int rank = 0; rank < std::ssize(path); ++rank) {
    const compile::Activity& activity = activities[path[rank]];
    row.terms.emplace_back(
        source(rank < network_.overruns ? activity.late_length : activity.length, latency_.high),
        1);
  }
  work_ += 10 * std::ssize(network_.lags);
  add_row(std::move(row));
}

/// The uses with a head of h or more and a tail of t or more need h + their work + t. This takes
/// the h and the t that make that longest under the present picks, if it is long enough to matter.
void Pricing::add_load_row(const compile::Resource& resource) {
  const bool is_exclusive = resource.is_exclusive();
  struct Load {
    double head = unlimited;
    double tail = unlimited;
    double share = 1;
    const compile::Table* time;
  };
  std::vector<Load> loads;
  std::vector<Load> picked;
  for (const compile::Use& use : resource.uses) {
    Load load{.share = is_exclusive ? 1 : use.amount / resource.capacity, .time = &use.time};
    const bool is_by_seat = use.time.rows != compile::no_choice &&
                            use.time.rows == network_.activities[use.activity].seat;
    for (int option = 0; option < std::ssize(windows_.heads[use.activity]); ++option) {
      if (!is_by_seat || use.time.values[option] > 0) {
        load.head = std::min(load.head, windows_.heads[use.activity][option]);
        load.tail = std::min(load.tail, windows_.tails[use.activity][option]);
      }
    }
    loads.push_back(load);
    if (use.time.at(picks()) > 0) {
      picked.push_back(load);
    }
  }
  std::ranges::stable_sort(picked, std::greater<>(), &Load::head);
  work_ += 30 * std::ssize(loads) + 3 * std::ssize(picked) * std::ssize(picked);
  Load best{};
  double longest = latency_.low;
  for (const Load& last : picked) {
    double work = 0;
    for (const Load& first : picked) {
      work += first.tail >= last.tail ? first.share * first.time->at(picks()) : 0;
      // If nothing uses the resource, only what the latency is known to reach is sure.
      const double length = std::min(first.head + last.tail, latency_.low) + work;
      if (length > longest) {
        longest = length;
        best = {first.head, last.tail};
      }
    }
  }
  Row row{.constant = std::min(best.head + best.tail, latency_.low)};
  for (const Load& load : loads) {
    if (load.head >= best.head && load.tail >= best.tail) {
      row.terms.emplace_back(source(*load.time, latency_.high), load.share);
    }
  }
  if (!row.terms.empty()) {
    add_row(std::move(row));
  }
}

double Pricing::length_of(const Row& row) const {
  double length = row.constant;
  for (const auto& [number, factor] : row.terms) {
    length += factor * std::min(sources_[number].table->at(picks()), sources_[number].most);
  }
  return length;
}

double Pricing::latency_rate() const {
  double rate = network_.objective.per_second;
  for (const Row& row : rows_) {
    rate += row.price * row.per_second;
  }
  return rate;
}

double Pricing::evaluate() {
  const double rate = latency_rate();
  double bound = rate * (rate > 0 ? latency_.low : latency_.high);
  for (const Row& row : rows_) {
    bound += row.price * row.constant;
    for (const auto& [number, factor] : row.terms) {
      sources_[number].wanted += row.price * factor;
    }
    work_ += 8 * std::ssize(row.terms);
  }
  for (Source& one : sources_) {
    if (one.wanted != one.weight) {
      min_sum_.add(one.place, *one.table, one.wanted - one.weight, one.most);
      turnover_ += std::abs(one.wanted - one.weight) * std::min(one.most, one.table->greatest());
    }
    one.weight = std::exchange(one.wanted, 0);
  }
  return bound + min_sum_.pass();
}

/// Raises all rows of time alike, until they take up the latency's whole rate.
void Pricing::keep_latency_priced() {
  std::vector<double> prices;
  double wanted = network_.objective.per_second;
  for (const Row& row : rows_) {
    if (row.per_second < 0) {
      prices.push_back(row.price);
    } else {
      wanted += std::max(row.price, 0.0) * row.per_second;
    }
  }
  std::ranges::sort(prices, std::greater<>());
  double lift = unlimited;
  double sum = 0;
  for (std::size_t count = 1; count <= prices.size(); ++count) {
    sum += prices[count - 1];
    lift = std::min(lift, (wanted - sum) / static_cast<double>(count));
  }
  for (Row& row : rows_) {
    row.price = std::max(0.0, row.price + (row.per_second < 0 ? std::max(lift, 0.0) : 0));
  }
}

/// Polyak's step, towards a bound that is `rise` higher. Returns false if no price would move.
bool Pricing::step(double rise) {
  double priced = 0;
  double mean = 0;
  for (Row& row : rows_) {
    row.slope = length_of(row) + row.per_second * latency_.high;
    priced += row.per_second < 0 ? row.price : 0;
    mean += row.per_second < 0 ? row.price * row.slope : 0;
  }
  // Where the prices of time cannot all fall, only their differences count.
  const bool is_at_floor = priced > 0 && latency_rate() > -1e-9 * priced;
  mean = is_at_floor ? std::min(mean / priced, 0.0) : 0;
  double norm = 0;
  for (Row& row : rows_) {
    row.slope -= row.per_second < 0 ? mean : 0;
    row.slope = row.price == 0 ? std::max(row.slope, 0.0) : row.slope;
    norm += row.slope * row.slope;
  }
  if (!(norm > 1e-12 * latency_.high * latency_.high)) {
    return false;
  }
  for (Row& row : rows_) {
    row.price += rise / norm * row.slope;
  }
  keep_latency_priced();
  std::erase_if(rows_, [](const Row& row) {
    return row.per_second < 0 && !row.terms.empty() && row.price == 0 && row.best_price == 0;
  });
  return true;
}

double Pricing::climb(int steps, const std::function<bool()>& should_stop) {
  double best = -unlimited;
  if (steps > 0) {
    rows_.push_back({.constant = latency_.low, .price = network_.objective.per_second});
    for (const auto& [sum, limit] : network_.budgets) {
      // In seconds, so that all slopes are of one size.
      const double scale = limit > 0 ? latency_.high / limit : 0;
      Row& row = rows_.emplace_back(Row{{}, -scale * limit, scale * sum.per_second});
      for (const compile::Table& term : sum.terms) {
        row.terms.emplace_back(source(term, limit), scale);
      }
    }
  }
  constexpr int patience = 5;
  double boldness = 1;
  for (int count = 0, stalls = 0; count < steps && best < cutoff_ && !should_stop(); ++count) {
    const double bound = evaluate();
    if (bound > best) {
      best = bound;
      stalls = 0;
      std::ranges::for_each(rows_, [](Row& row) { row.best_price = row.price; });
    } else if (++stalls % patience == 0) {
      boldness /= 2;
    }
    add_path_row();
    for (const compile::Resource& resource : network_.resources) {
      add_load_row(resource);
    }
    if (bound >= cutoff_ || boldness < 0.005 || !step(boldness * (cutoff_ - bound))) {
      break;
    }
  }
  std::ranges::for_each(rows_, [](Row& row) { row.price = row.best_price; });
  constexpr int last_passes = 3;
  for (int count = 0; count < last_passes; ++count) {
    settled_bound_ = evaluate();
  }
  return evaluate();
}

compile::Sum Pricing::sum() {
  compile::Sum sum = min_sum_.tables();
  sum.per_second = latency_rate();
  for (const Row& row : rows_) {
    sum.terms[0].values[0] += row.price * row.constant;
  }
  return sum;
}

} // namespace tercet::learning
