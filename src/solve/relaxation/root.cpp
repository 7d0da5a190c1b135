#include "solve/relaxation/root.hpp"

#include <algorithm>
#include <cmath>

namespace tercet::relaxation {

void apply_shifts(const Shifts& shifts, const Blocks& blocks, Node& node) {
  std::vector<double>& messages = node.messages[Node::timed];
  std::ranges::fill(messages, 0);
  for (const auto& [choices, amounts] : shifts) {
    const Blocks::Axis& own = blocks.axis(choices[0]);
    const int edge = blocks.edge_of({choices[0], choices[1], 1, {}});
    const auto others = blocks.neighbours(
        own.block, blocks.edges()[edge].blocks[0] == own.block ? forward : backward);
    const int port = std::ranges::find(others, edge, &Blocks::Neighbour::edge)->own_port;
    for (int at = node.message_at(own.block, port);
         const Candidate& candidate : node.of(own.block)) {
      messages[at++] += amounts[own.line(candidate.picks)];
    }
  }
}

namespace {

double top_of(const compile::Sum& objective, double latest_end) {
  const double greatest = objective.greatest() + objective.per_second * latest_end;
  return greatest + 1 + 1e-6 * std::abs(greatest);
}

} // namespace

Root::Root(const compile::Index& network, Incumbent& best)
    : index(network), incumbent(best),
      latest_end((1 + 1e-13) * compile::latest_end(index.network, unlimited)),
      floor(index.network.objective.least()), top(top_of(index.network.objective, latest_end)) {
  for (int sum = compile::Quantities::first_budget;
       const compile::Budget& budget : index.network.budgets) {
    Row row{{}, -budget.limit, budget.sum.per_second, budget.limit};
    for (int term = index.quantities.first_term(sum); term < index.quantities.first_term(sum + 1);
         ++term) {
      row.terms.push_back({term});
    }
    budget_rows.push_back(std::make_shared<Row>(std::move(row)));
    ++sum;
  }
}

void Root::publish(State state) {
  auto shared = std::make_shared<const State>(std::move(state));
  const std::scoped_lock lock(mutex_);
  state_ = std::move(shared);
}

} // namespace tercet::relaxation
