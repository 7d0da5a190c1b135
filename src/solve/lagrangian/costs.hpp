#pragma once

#include "solve/lagrangian/node.hpp"

#include <array>
#include <vector>

namespace tercet::lagrangian {

/// The Lagrangian of a node: a constant, a cost for each option, and a cost for each pair of
/// options along an arc. Pair costs are never tabulated, since pairs of modes grow with the fourth
/// power of the devices. Each is the sum of a part for each slot of one end.
class Costs {
public:
  explicit Costs(const Instance& instance);

  /// Prices energy, reliability and the limits on them. Leaves latency out.
  void set_prices(const Node& node);
  /// Adds the latency: the rows by their weights, and the rest of its rate on a limit of its range.
  void add_rows(const Node& node);

  double constant = 0;
  std::vector<double> own; ///< By option.

  /// Adds to each `sum[j]`, for the options j of the arc's far task, the cost of their pair with
  /// `option`, of the task that sees the arc in this direction.
  void add_across(const Node& node, int option, Direction way, const Neighbour& arc,
                  double* sum) const;

  /// Sets each `least[j]` to the least, over the options i of `task`, of `offer[i]` plus the cost
  /// of their pair.
  void minimise_across(const Node& node, int task, Direction way, const Neighbour& arc,
                       const double* offer, double* least);

private:
  /// An option's devices. A shadow's payer is one past the last device, whose prices are zero.
  struct Site {
    std::array<int, 2> device;
    int second_payer;
  };

  void price_transfers(const Prices& prices);
  void add_slot(const Node& node, Direction way, const Neighbour& arc, const Site& near, int slot,
                double* sum) const;

  const Instance& instance_;
  std::vector<Site> sites_; ///< By option.
  DeviceMatrix price_per_byte_;
  Prices priced_for_;
  double no_route_penalty_; ///< Finite, since messages subtract costs from each other.
  /// By arc, parent's slot and child's slot: the weight of the paths that go that way.
  std::vector<std::array<std::array<double, 2>, 2>> flow_;
  std::vector<char> has_flow_;
  std::vector<double> columns_;
  std::vector<int> column_at_;
};

} // namespace tercet::lagrangian
