#pragma once

#include "compile/windows.hpp"

#include <cstdint>
#include <map>

namespace tercet::learning {

/// A sum of tables, and a bound on its least value by message passing (TRW-S). A pass only moves
/// cost between the tables, so their sum stays the same for every pick, and the sum of their least
/// entries is a bound. A choice that follows from two others is taken to be free.
class MinSum {
public:
  /// Starts with the network's bans, and no cost.
  explicit MinSum(const compile::Network& network);

  /// Returns where tables on the same choices go.
  int place_for(const compile::Table& table);
  /// Entries above `most` become infinite.
  void add(int place, const compile::Table& table, double weight, double most = unlimited);
  void forbid(int choice, int option);

  /// One pass, which turns round each time. Returns the bound.
  double pass();
  /// The cheap options that the last pass found.
  [[nodiscard]] const compile::Picks& picks() const { return picks_; }
  /// What taking this option of a free choice adds to the bound before the last pass.
  [[nodiscard]] double surcharge(int choice, int option) const {
    return nodes_[choice].surcharges.empty() ? 0 : nodes_[choice].surcharges[option];
  }

  /// The sum as tables, with as much as possible on single choices.
  [[nodiscard]] compile::Sum tables();
  [[nodiscard]] std::int64_t work() const { return work_; }

private:
  struct Node {
    std::vector<double> costs; ///< Empty for a choice that another one decides.
    std::vector<double> surcharges;
    std::vector<std::pair<int, bool>> factors; ///< And whether this node picks the row.
  };

  /// Moves each line's least entry to the node.
  void collect(int node);
  void hand_on(int node, bool is_forward);
  void pick(int node, bool is_forward);
  [[nodiscard]] int other_end(int factor, bool has_rows) const {
    return projections_.root[has_rows ? factors_[factor].columns : factors_[factor].rows];
  }
  [[nodiscard]] const std::vector<int>& lines_of(int factor, bool has_rows) const {
    return projections_.option[has_rows ? factors_[factor].rows : factors_[factor].columns];
  }
  /// Adds `amounts_` to the rows or the columns.
  void add_to_lines(compile::Table& table, bool has_rows, double sign) const;

  const compile::Network& network_;
  compile::Projections projections_;
  std::vector<Node> nodes_; ///< By choice.
  std::vector<compile::Table> factors_;
  std::map<std::pair<int, int>, int> places_;
  double constant_ = 0;
  bool is_forward_ = true;
  compile::Picks picks_;
  std::vector<double> amounts_;
  std::vector<double> scores_;
  std::int64_t work_ = 0;
};

} // namespace tercet::learning
