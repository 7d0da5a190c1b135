#include "compile/index.hpp"

#include <algorithm>

namespace tercet::compile {

Index::Index(Network compiled)
    : network(std::move(compiled)), quantities(network),
      blocks(network, quantities, Blocks::Grouping::by_task) {
  index_lags();
  index_uses();
  for (int number = 0; number < std::ssize(network.budgets); ++number) {
    const Budget& budget = network.budgets[number];
    const bool is_fine = std::ranges::any_of(
        budget.sum.terms, [&](const Table& term) { return blocks.is_fine(blocks.view(term)); });
    if (!is_fine || !budget.load_of || budget.load_of->first != Resource::Kind::pool) {
      budgets.push_back(number);
      has_fine_budget = has_fine_budget || (is_fine && !budget.load_of);
    }
  }
}

void Index::index_lags() {
  sources_.resize(network.lags.size());
  std::ranges::transform(network.lags, sources_.begin(), &Lag::from);
  Lists<Link>::Entries links;
  Lists<int>::Entries lags_out;
  links.reserve(2 * network.lags.size());
  first_lags_.resize(activity_count() + 1);
  for (int number = 0; number < std::ssize(network.lags); ++number) {
    const Lag& lag = network.lags[number];
    ++first_lags_[lag.to + 1];
    lags_out.emplace_back(lag.from, number);
    if (is_copy(lag.from) && is_copy(lag.to) && !lag.is_turn) {
      const Blocks::Axis& from = seat_of(lag.from);
      const Blocks::Axis& to = seat_of(lag.to);
      View delay = blocks.view(lag.delay);
      delay = delay.blocks[0] == to.block ? delay.transposed() : delay;
      links.push_back({2 * lag.from + forward, {number, lag.to, to.block, to.side, delay}});
      links.push_back(
          {2 * lag.to + backward, {number, lag.from, from.block, from.side, delay.transposed()}});
    }
  }
  std::partial_sum(first_lags_.begin(), first_lags_.end(), first_lags_.begin());
  links_ = {2 * network.activities.size(), links};
  lags_out_ = {network.activities.size(), lags_out};
}

void Index::index_uses() {
  first_options_.push_back(0);
  for (const Choice& choice : network.choices) {
    first_options_.push_back(first_options_.back() + choice.size());
  }
  Lists<int>::Entries conditions;
  Lists<Holding>::Entries holdings;
  holdings.reserve(quantities.count() - quantities.first_use());
  std::vector<char> is_listed(network.choices.size());
  for (int number = 0; number < std::ssize(network.resources); ++number) {
    const Resource& resource = network.resources[number];
    share_per_amount.push_back(resource.is_exclusive() ? 0 : 1 / resource.capacity);
    for (int at = 0; const Use& use : resource.uses) {
      holdings.push_back({first_options_[use.when.choice] + use.when.option, {number, at++}});
      if (std::exchange(is_listed[use.when.choice], 1) == 0) {
        conditions.emplace_back(use.activity, use.when.choice);
      }
    }
  }
  conditions_ = {network.activities.size(), conditions};
  holdings_ = {static_cast<std::size_t>(first_options_.back()), holdings};
}

} // namespace tercet::compile
