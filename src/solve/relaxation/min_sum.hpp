#pragma once

#include "solve/control.hpp"
#include "solve/relaxation/costs.hpp"

namespace tercet::relaxation {

/// Bounds the least total of `Costs` over all ways to give each block a candidate, by sequential
/// tree-reweighted message passing (Kolmogorov's TRW-S). Exact where the open blocks form chains.
class MinSum {
public:
  MinSum(const Blocks& blocks, const Control& control)
      : blocks_(blocks), control_(control), picked_(blocks.size()) {}

  /// One pass forward and one back. Any messages give a valid bound, and those of a similar problem
  /// a good one. It leaves the latency out. With `options`, it also finds a cheap one for each
  /// block. Gives minus infinity if time runs out, and stops halfway if the bound reaches `enough`.
  double run(const Node& node, Costs& costs, std::vector<double>& messages, double enough,
             std::vector<int>* options);
  /// How much the bound rises if this candidate is taken.
  [[nodiscard]] double surcharge(int candidate) const { return surcharges_[candidate]; }

  /// After a run, with blocks by choice: the same costs as tables, of which the least entries sum
  /// to the bound or more, and as much as possible is on single choices. What the node has closed
  /// is infinite.
  compile::Sum as_tables(const compile::Network& network, const Node& node, Costs& costs,
                         std::vector<double>& messages);

  /// In rough nanoseconds.
  [[nodiscard]] std::int64_t work() const { return work_; }

private:
  struct OpenBlock {
    int block;
    double share; ///< Of its surcharges, for each edge that it sends them along.
  };

  [[nodiscard]] static bool is_live(const Node& node, const Costs& costs,
                                    const Blocks::Neighbour& far) {
    return node.count(far.block) > 1 && !costs.parts(far.edge).empty();
  }
  void fold_fixed_blocks(const Node& node, const Costs& costs);
  double gather(const Node& node, const Costs& costs, int block,
                const std::vector<double>& messages);
  double send(const Node& node, Costs& costs, OpenBlock open, Direction way,
              std::vector<double>& messages);
  int decode(const Node& node, const Costs& costs, int block, const std::vector<double>& messages);
  [[nodiscard]] compile::Table rest_of_edge(const compile::Network& network, const Node& node,
                                            const Costs& costs, int block,
                                            const Blocks::Neighbour& far,
                                            const std::vector<double>& messages) const;

  const Blocks& blocks_;
  const Control& control_;
  std::vector<OpenBlock> open_; ///< Those with several candidates, in order.
  double constant_ = 0;         ///< With the blocks that have one.
  std::vector<double> own_;     ///< By candidate, with the edges to such blocks.
  std::vector<double> surcharges_;
  std::vector<double> offer_;
  std::vector<int> picked_; ///< By open block: its candidate.
  std::int64_t work_ = 0;
  std::int64_t next_look_ = 0; ///< At the clock.
};

} // namespace tercet::relaxation
