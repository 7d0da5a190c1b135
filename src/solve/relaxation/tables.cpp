#include "solve/relaxation/tables.hpp"

#include "solve/relaxation/min_sum.hpp"

#include <cassert>
#include <cmath>

namespace tercet::relaxation {

PricedSum priced_sum(const compile::Quantities& quantities, const Root::State* state,
                     int most_passes, Range latency, const std::function<bool(int, int)>& is_open) {
  const compile::Network& network = quantities.network();
  PricedSum priced{{{{.values = {unlimited}}}}};
  const Blocks blocks(network, quantities, Blocks::Grouping::by_choice);
  Node node(network, blocks, latency.high);
  node.latency = latency;
  for (int block = 0; block < blocks.size(); ++block) {
    for (Candidate& candidate : node.of(block)) {
      candidate.keep_options(blocks, [&](int option) {
        return is_open(blocks[block].roots[0], blocks.option(option).picks[0]);
      });
    }
  }
  if (!node.prune(blocks, unlimited)) {
    return priced;
  }
  if (state != nullptr) {
    node.prices = state->node.prices;
    apply_shifts(state->shifts, blocks, node);
  }
  Costs costs(network, quantities, blocks);
  costs.set(node, Node::timed);
  // A pass that is cut short would leave no bound, and a few are soon done.
  const Control unhurried({.time_limit = unlimited, .threads = 1});
  MinSum min_sum(blocks, unhurried);
  double bound = -unlimited;
  for (int pass = 0; pass < most_passes && bound != unlimited; ++pass) {
    const double before = std::exchange(
        bound, min_sum.run(node, costs, node.messages[Node::timed], unlimited, nullptr));
    if (bound <= before + 1e-9 * std::abs(bound)) {
      break;
    }
  }
  if (bound == unlimited) {
    return priced;
  }
  bound += costs.per_second * (costs.per_second >= 0 ? latency.low : latency.high);
  priced.bounds.resize(network.choices.size());
  for (int block = 0; block < blocks.size(); ++block) {
    std::vector<double>& bounds = priced.bounds[blocks[block].roots[0]];
    bounds.assign(network.choices[blocks[block].roots[0]].size(), unlimited);
    for (int at = node.first(block); at < node.first(block + 1); ++at) {
      node.candidates[at].for_each_option([&](int option) {
        assert(costs.of_option(block, option) >= costs.own[at] - 1e-9 * std::abs(costs.own[at]));
        bounds[blocks.option(option).picks[0]] =
            bound + min_sum.surcharge(at) + (costs.of_option(block, option) - costs.own[at]);
      });
    }
  }
  priced.sum = min_sum.as_tables(network, node, costs, node.messages[Node::timed]);
  priced.work = min_sum.work() + 300 * std::int64_t{quantities.first_use()};
  return priced;
}

} // namespace tercet::relaxation
