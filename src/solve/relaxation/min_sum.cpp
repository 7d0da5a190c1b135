#include "solve/relaxation/min_sum.hpp"

#include <algorithm>

namespace tercet::relaxation {

/// An edge to a block with one candidate is just a cost on its other end.
void MinSum::fold_fixed_blocks(const Node& node, const Costs& costs) {
  own_ = costs.own;
  open_.clear();
  constant_ = costs.constant;
  for (int block = 0; block < blocks_.size(); ++block) {
    const bool is_fixed = node.count(block) == 1;
    std::array<int, 2> live{};
    for (const Direction way : {forward, backward}) {
      for (const Blocks::Neighbour& far : blocks_.neighbours(block, way)) {
        const bool is_far_fixed = node.count(far.block) == 1;
        if (is_fixed && (!is_far_fixed || way == forward)) {
          costs.add_across(node, node.of(block).front().picks, way, far,
                           is_far_fixed ? &constant_ : &own_[node.first(far.block)]);
          work_ += 5 + std::ssize(costs.parts(far.edge)) * (2 + 2 * node.count(far.block));
        }
        live.at(way) += is_live(node, costs, far) ? 1 : 0;
      }
    }
    if (is_fixed) {
      constant_ += own_[node.first(block)];
    } else {
      open_.push_back({block, 1.0 / std::max({live[0], live[1], 1})});
    }
  }
}

/// Sets the block's surcharges to its own costs plus its messages, less their least, and returns
/// that least.
double MinSum::gather(const Node& node, const Costs& costs, int block,
                      const std::vector<double>& messages) {
  const int count = node.count(block);
  double* belief = &surcharges_[node.first(block)];
  std::copy_n(&own_[node.first(block)], count, belief);
  for (const Direction way : {forward, backward}) {
    for (const Blocks::Neighbour& far : blocks_.neighbours(block, way)) {
      const double* message = &messages[node.message_at(block, far.own_port)];
      for (int at = is_live(node, costs, far) ? 0 : count; at < count; ++at) {
        belief[at] += message[at];
      }
    }
  }
  const double least = *std::min_element(belief, belief + count);
  for (int at = 0; at < count && least != unlimited; ++at) {
    belief[at] -= least;
  }
  work_ += 20 + (2 + blocks_.degree(block)) * count;
  return least;
}

/// Passes a share of the block's surcharges along each edge. Returns what that moves into the
/// bound.
double MinSum::send(const Node& node, Costs& costs, OpenBlock open, Direction way,
                    std::vector<double>& messages) {
  const int count = node.count(open.block);
  const double* belief = &surcharges_[node.first(open.block)];
  double gained = 0;
  for (const Blocks::Neighbour& far : blocks_.neighbours(open.block, way)) {
    if (!is_live(node, costs, far)) {
      continue;
    }
    const int far_count = node.count(far.block);
    const double* incoming = &messages[node.message_at(open.block, far.own_port)];
    double* outgoing = &messages[node.message_at(far.block, far.far_port)];
    for (int at = 0; at < count; ++at) {
      offer_[at] = belief[at] == unlimited ? unlimited : open.share * belief[at] - incoming[at];
    }
    costs.minimise_across(node, open.block, way, far, offer_.data(), outgoing);
    const double least = *std::min_element(outgoing, outgoing + far_count);
    for (int at = 0; at < far_count; ++at) {
      // Messages stay finite, since they are subtracted.
      own_[node.first(far.block) + at] += outgoing[at] == unlimited ? unlimited : 0;
      outgoing[at] = outgoing[at] == unlimited ? 0 : outgoing[at] - least;
    }
    gained += least;
    work_ += 60 + count * (6 + far_count / 3) +
             std::ssize(costs.parts(far.edge)) * (2 + std::min(count, 6)) * (1 + far_count);
    if (constexpr std::int64_t a_while = 1'000'000; work_ > next_look_) {
      next_look_ = work_ + a_while;
      if (control_.should_stop()) {
        return -unlimited;
      }
    }
  }
  return gained;
}

/// The cheapest candidate, given the picks of the later blocks and the messages of the earlier.
int MinSum::decode(const Node& node, const Costs& costs, int block,
                   const std::vector<double>& messages) {
  const int count = node.count(block);
  std::copy_n(&surcharges_[node.first(block)], count, offer_.begin());
  for (const Blocks::Neighbour& far : blocks_.neighbours(block, forward)) {
    if (is_live(node, costs, far)) {
      const double* message = &messages[node.message_at(block, far.own_port)];
      for (int at = 0; at < count; ++at) {
        offer_[at] -= message[at];
      }
      costs.add_across(node, node.candidates[picked_[far.block]].picks, backward, {block, far.edge},
                       offer_.data());
      work_ += 5 + std::ssize(costs.parts(far.edge)) * (2 + 2 * count);
    }
  }
  return node.first(block) +
         static_cast<int>(std::min_element(offer_.begin(), offer_.begin() + count) -
                          offer_.begin());
}

double MinSum::run(const Node& node, Costs& costs, std::vector<double>& messages, double enough,
                   std::vector<int>* options) {
  fold_fixed_blocks(node, costs);
  double bound = constant_;
  surcharges_.assign(node.candidates.size(), 0);
  offer_.resize(std::max(offer_.size(), node.candidates.size()));
  for (auto open = open_.begin(); open != open_.end() && bound != unlimited; ++open) {
    bound += gather(node, costs, open->block, messages);
    const double gained = send(node, costs, *open, forward, messages);
    if (gained == -unlimited) {
      return gained;
    }
    bound += gained;
  }
  if (bound >= enough) {
    std::ranges::fill(surcharges_, 0);
    return bound;
  }
  for (int block = 0; block < blocks_.size() && options != nullptr; ++block) {
    (*options)[block] = costs.options[node.first(block)];
  }
  // On the way back the bound only rises, so each block's surcharges are safe to add to this one.
  for (auto at = open_.size(); at-- > 0;) {
    const OpenBlock open = open_[at];
    if (gather(node, costs, open.block, messages) == unlimited) {
      return unlimited;
    }
    if (options != nullptr) {
      picked_[open.block] = decode(node, costs, open.block, messages);
      (*options)[open.block] = costs.options[picked_[open.block]];
    }
    if (send(node, costs, open, backward, messages) == -unlimited) {
      return -unlimited;
    }
  }
  return bound;
}

/// The edge's costs less its two messages, which are the same for the candidates of one line.
compile::Table MinSum::rest_of_edge(const compile::Network& network, const Node& node,
                                    const Costs& costs, int block, const Blocks::Neighbour& far,
                                    const std::vector<double>& messages) const {
  const auto [rows, columns] = blocks_.edges()[far.edge].choices;
  const int width = network.choices[columns].size();
  compile::Table rest{rows, columns, width,
                      std::vector(network.choices[rows].labels.size() * width, unlimited)};
  std::vector<double> line(node.count(far.block));
  for (int near = 0; near < node.count(block); ++near) {
    const Pair& picks = node.of(block)[near].picks;
    std::ranges::fill(line, -messages[node.message_at(block, far.own_port) + near]);
    costs.add_across(node, picks, forward, far, line.data());
    for (int at = 0; at < node.count(far.block) && own_[node.first(block) + near] != unlimited;
         ++at) {
      double& entry = rest.values[blocks_.axis(rows).line(picks) * width +
                                  blocks_.axis(columns).line(node.of(far.block)[at].picks)];
      if (own_[node.first(far.block) + at] != unlimited) {
        entry = std::min(entry, line[at] - messages[node.message_at(far.block, far.far_port) + at]);
      }
    }
  }
  return rest;
}

compile::Sum MinSum::as_tables(const compile::Network& network, const Node& node, Costs& costs,
                               std::vector<double>& messages) {
  // What a block has passed back is no longer its own.
  for (const auto& [block, share] : open_) {
    for (const Blocks::Neighbour& far : blocks_.neighbours(block, backward)) {
      for (int at = 0; at < node.count(block) && is_live(node, costs, far); ++at) {
        const double surcharge = surcharges_[node.first(block) + at];
        messages[node.message_at(block, far.own_port) + at] -=
            surcharge == unlimited ? 0 : share * surcharge;
      }
    }
  }
  for (const Direction way : {backward, forward}) {
    for (const OpenBlock& open : open_) {
      gather(node, costs, open.block, messages);
      send(node, costs, {open.block, 0}, way, messages);
    }
  }
  compile::Sum sum{{{.values = {constant_}}}, costs.per_second};
  for (int block = 0; block < blocks_.size(); ++block) {
    const int root = blocks_[block].roots[0];
    const double least = node.count(block) > 1 ? gather(node, costs, block, messages) : 0;
    compile::Table own{root, compile::no_choice, 1,
                       std::vector(network.choices[root].size(), unlimited)};
    for (int at = node.first(block); at < node.first(block + 1) && least != unlimited; ++at) {
      node.candidates[at].for_each_option([&](int option) {
        own.values[blocks_.option(option).picks[0]] =
            least + surcharges_[at] + costs.of_option(block, option) - costs.own[at];
      });
    }
    sum.terms.push_back(std::move(own));
    for (const Blocks::Neighbour& far : blocks_.neighbours(block, forward)) {
      if (node.count(block) > 1 && is_live(node, costs, far)) {
        sum.terms.push_back(rest_of_edge(network, node, costs, block, far, messages));
      }
    }
  }
  return sum;
}

} // namespace tercet::relaxation
