#pragma once

#include "solve/relaxation/node.hpp"

namespace tercet::relaxation {

/// The objective plus a node's priced rows: a constant, a rate of the latency, a cost for each
/// candidate, and one for each pair of candidates along an edge. Those of pairs are not tabulated,
/// since pairs of modes grow with the fourth power of the devices.
class Costs {
public:
  /// A table on an edge, with its weight.
  struct Part {
    compile::View view;
    double weight = 1;
  };

  Costs(const compile::Network& network, const compile::Quantities& quantities,
        const Blocks& blocks);

  void set(const Node& node, Node::Messages rows);

  double constant = 0; ///< Less what rounding may add to the bound.
  double per_second = 0;
  std::vector<double> own;  ///< By candidate: the cost of its cheapest option.
  std::vector<int> options; ///< By candidate: that option.

  /// Of an option of the block.
  [[nodiscard]] double of_option(int block, int option) const;
  /// Whether the rows' prices can change which option of a mode is cheapest.
  [[nodiscard]] bool is_fine(int block) const { return has_fine_[block] != 0; }
  [[nodiscard]] std::span<const Part> parts(int edge) const { return parts_[edge]; }

  /// Adds to each `sum[j]`, for the far block's candidates j, the cost of their pair with these
  /// picks of the block that sees the edge in this direction.
  void add_across(const Node& node, const Pair& picks, Direction way, const Blocks::Neighbour& far,
                  double* sum) const;
  /// Sets each `least[j]` to the least, over the block's candidates i, of `offer[i]` plus the cost
  /// of their pair.
  void minimise_across(const Node& node, int block, Direction way, const Blocks::Neighbour& far,
                       const double* offer, double* least);

private:
  /// What is known of a quantity once it has had a price.
  struct Known {
    compile::View view;
    int edge = absent;
    bool is_fine = false;
  };

  const Known& look_up(int quantity);
  void add(const Node& node, const Known& known, double weight);

  const compile::Network& network_;
  const compile::Quantities& quantities_;
  const Blocks& blocks_;
  std::vector<double> weights_; ///< By quantity, like the next. All are 0 between calls.
  std::vector<int> places_;     ///< In `known_`.
  std::vector<Known> known_;
  std::vector<int> priced_;
  std::vector<std::vector<Part>> parts_;       ///< By edge.
  std::vector<std::vector<Part>> block_parts_; ///< By block.
  std::vector<char> has_fine_;
  std::vector<double> columns_;
  std::vector<int> column_at_;
  std::vector<int> offsets_;
};

} // namespace tercet::relaxation
