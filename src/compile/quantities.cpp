#include "compile/quantities.hpp"

#include <algorithm>

namespace tercet::compile {

Quantities::Quantities(const Network& network)
    : network_(network), activities_(static_cast<int>(network.activities.size())),
      turns_(activities_, absent) {
  const auto add = [&](const Table& table) {
    tables_.push_back(&table);
    return static_cast<int>(tables_.size()) - 1;
  };
  const auto add_sum = [&](const std::vector<Table>& terms) {
    first_terms_.push_back(static_cast<int>(tables_.size()));
    std::ranges::for_each(terms, add);
  };
  std::ranges::for_each(network.activities, add, &Activity::length);
  std::ranges::for_each(network.lags, add, &Lag::delay);
  first_late_ = static_cast<int>(tables_.size());
  if (network.overruns > 0) {
    std::ranges::for_each(network.activities, add, &Activity::late_length);
  }
  for (const Lag& lag : network.lags) {
    if (lag.is_turn) {
      turns_[lag.from] = add(
          turn_tables_.emplace_back(network.where(lag.when, network.activities[lag.to].length)));
    }
  }
  add_sum(network.objective.terms);
  add_sum(network.bans);
  for (const Budget& budget : network.budgets) {
    add_sum(budget.sum.terms);
  }
  add_sum({});
  first_uses_.push_back(first_terms_.back());
  for (const Resource& resource : network.resources) {
    first_uses_.push_back(first_uses_.back() + static_cast<int>(resource.uses.size()));
  }
  uses_ = std::vector<Later>(count() - first_use());
}

const Table& Quantities::table_of_use(int quantity) const {
  Later& later = uses_[quantity - first_use()];
  std::call_once(later.is_made, [&] {
    const auto first = std::ranges::upper_bound(first_uses_, quantity) - 1;
    const Resource& resource = network_.resources[first - first_uses_.begin()];
    later.table = std::make_unique<Table>(network_.time_of(resource.uses[quantity - *first]));
  });
  return *later.table;
}

} // namespace tercet::compile
