#include "compile/selection.hpp"

#include <numeric>

namespace tercet::compile {

Selection::Selection(const Index& index, Derived derived)
    : index_(index), picks_(index.network.choices.size()), values_(index.quantities.first_use()),
      sums_(index.quantities.sum_count()) {
  const Network& network = index.network;
  for (int block = 0; block < index.blocks.size(); ++block) {
    options_.push_back(index.blocks.mode(index.blocks[block].first_mode).first_option);
    for (int side = 0; side < 2 && index.blocks[block].roots.at(side) != no_choice; ++side) {
      picks_[index.blocks[block].roots.at(side)] =
          index.blocks.option(options_.back()).picks.at(side);
    }
  }
  Lists<int>::Entries dependents;
  for (int choice = 0; choice < std::ssize(picks_); ++choice) {
    const Table& source = network.choices[choice].source;
    const bool is_free = derived == Derived::stay_free && source.columns != no_choice &&
                         index.blocks.axis(choice).block != absent;
    if (source.rows != no_choice && !is_free) {
      picks_[choice] = static_cast<int>(source.at(picks_));
      dependents.emplace_back(source.rows, choice);
      if (source.columns != no_choice) {
        dependents.emplace_back(source.columns, choice);
      }
    }
  }
  dependents_ = {picks_.size(), dependents};

  Lists<int>::Entries readers;
  readers.reserve(2 * values_.size());
  cells_.reserve(values_.size());
  for (int quantity = 0, sum = absent; quantity < std::ssize(values_); ++quantity) {
    while (quantity >= index.quantities.first_term(sum + 1)) {
      ++sum;
    }
    const int lag = quantity - index.quantities.delay(0);
    const Table& table = index.quantities.table(quantity);
    const Condition when =
        lag >= 0 && lag < std::ssize(network.lags) ? network.lags[lag].when : Condition{};
    cells_.push_back({table.values.data(), table.rows, table.columns, table.width, sum, when});
    refresh(quantity);
    // The ban on a choice that follows from others only says so again.
    const auto follows = [&](int choice) {
      return choice != no_choice && index.blocks.axis(choice).block != absent &&
             network.choices[index.blocks[index.blocks.axis(choice).block].roots[0]].is_derived();
    };
    if (derived == Derived::follow && sum == Quantities::bans &&
        (follows(table.rows) || follows(table.columns))) {
      continue;
    }
    for (const int choice : {table.rows, table.columns, when.choice}) {
      if (choice != no_choice) {
        readers.emplace_back(choice, quantity);
      }
    }
  }
  readers_ = {picks_.size(), readers};
  keep();
}

inline void Selection::refresh(int quantity) {
  const auto& [values, rows, columns, width, sum, when] = cells_[quantity];
  double value = -unlimited;
  if (when.holds(picks_)) {
    value = values[(rows == no_choice ? 0 : picks_[rows] * width) +
                   (columns == no_choice ? 0 : picks_[columns])];
    value = sum == Quantities::bans && value > 0 ? 1 : value;
  }
  if (value != values_[quantity]) {
    old_values_.emplace_back(quantity, values_[quantity]);
    if (sum != absent) {
      sums_[sum] += value - values_[quantity];
    }
    values_[quantity] = value;
  }
}

inline void Selection::set(int choice, int pick) {
  if (picks_[choice] != pick) {
    old_picks_.emplace_back(choice, std::exchange(picks_[choice], pick));
  }
}

void Selection::take(int block, int option) {
  if (options_[block] != option) {
    old_options_.emplace_back(block, std::exchange(options_[block], option));
    const Pair& roots = index_.blocks[block].roots;
    for (int side = 0; side < 2 && roots[side] != no_choice; ++side) {
      set(roots[side], index_.blocks.option(option).picks[side]);
    }
  }
}

void Selection::update() {
  for (std::size_t next = updated_; next < old_picks_.size(); ++next) {
    for (const int dependent : dependents_[old_picks_[next].first]) {
      set(dependent, static_cast<int>(index_.network.choices[dependent].source.at(picks_)));
    }
  }
  for (; updated_ < old_picks_.size(); ++updated_) {
    for (const int quantity : readers_[old_picks_[updated_].first]) {
      refresh(quantity);
    }
  }
}

void Selection::keep() {
  update();
  old_options_.clear();
  old_picks_.clear();
  old_values_.clear();
  updated_ = 0;
  kept_sums_ = sums_;
}

void Selection::take_back() {
  const auto restore = [](auto& olds, auto& values) {
    std::for_each(olds.rbegin(), olds.rend(),
                  [&](const auto& old) { values[old.first] = old.second; });
    olds.clear();
  };
  restore(old_options_, options_);
  restore(old_picks_, picks_);
  restore(old_values_, values_);
  updated_ = 0;
  sums_ = kept_sums_;
}

void Selection::add_up() {
  keep();
  for (int sum = 0; sum < std::ssize(sums_); ++sum) {
    sums_[sum] = std::reduce(values_.begin() + index_.quantities.first_term(sum),
                             values_.begin() + index_.quantities.first_term(sum + 1));
  }
  kept_sums_ = sums_;
}

} // namespace tercet::compile
