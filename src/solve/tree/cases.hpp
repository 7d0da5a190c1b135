#pragma once

#include "solve/relaxation/relaxation.hpp"
#include "solve/tree/clashes.hpp"

namespace tercet::tree {

/// One way out of a clash.
struct Case {
  Decision decision;
  double rise = 0;    ///< A guess at what it adds to the bound.
  double freedom = 0; ///< A guess at the share of the node's schedules that it keeps.
};

/// Intervals that meet two by two all meet at one instant. So in every schedule either a member of
/// a clash is elsewhere, or one ends before another starts.
class Cases {
public:
  Cases(const compile::Index& index, relaxation::Relaxation& relaxation);

  /// Lists the moves that the node leaves open, dearest first, and then the orders that are
  /// possible if no member moves, cheapest first. The clash is one of the relaxation's draft.
  void list(const Node& node, const compile::Resource& resource,
            std::span<const Clashes::Member> members, std::vector<Case>& cases);

  /// The block of a copy, or of a hop's sender.
  [[nodiscard]] int block_of(int activity) const;

private:
  void add_move(const Node& node, int choice, int rival, std::vector<Case>& cases) const;
  [[nodiscard]] Case order_case(const Node& node, const Order& order) const;

  const compile::Index& index_;
  relaxation::Relaxation& relaxation_;
  const relaxation::Draft& draft_;
  double room_ = 0; ///< From the node's bound to the cutoff.
  std::vector<relaxation::Window> windows_;
};

} // namespace tercet::tree
