#pragma once

#include "solve/learning/min_sum.hpp"

#include <functional>

namespace tercet::learning {

/// A Lagrangian bound on the objective. A *row* is something that every schedule keeps: a path or a
/// resource's load fits in the latency, or a budget holds. Any row times a price may be added to
/// the objective without raising it, and subgradient steps find prices that make the sum's least
/// value high. The result is one linear bound, which the search propagates and learns from.
class Pricing {
public:
  /// For schedules under the cutoff, with a latency in this range and no option that `is_open`
  /// denies. `objective` is the network's, but may ban more.
  Pricing(const compile::Network& network, const compile::Sum& objective,
          const compile::Windows& windows, Range latency, double cutoff,
          const std::function<bool(int, int)>& is_open);

  /// Returns the best bound that it has seen. With no steps, the sum is the objective itself.
  double climb(int steps, const std::function<bool()>& should_stop);

  /// No schedule's objective is below this sum. Its rate may be negative.
  [[nodiscard]] compile::Sum sum();
  /// No schedule with this option is below this.
  [[nodiscard]] double bound_with(int choice, int option) const {
    return settled_bound_ + min_sum_.surcharge(choice, option);
  }
  /// How far rounding may have moved the sum and the bounds. Prices that were high for one step
  /// leave their rounding behind.
  [[nodiscard]] double rounding() const { return 1e-14 * turnover_; }
  [[nodiscard]] const compile::Picks& picks() const { return min_sum_.picks(); }
  [[nodiscard]] std::int64_t work() const { return work_ + min_sum_.work(); }

private:
  /// A table that rows use.
  struct Source {
    const compile::Table* table;
    int place = 0;
    double most = unlimited;
    double weight = 0; ///< As it stands in the min-sum.
    double wanted = 0;
  };
  /// terms + constant + per_second × latency <= 0.
  struct Row {
    std::vector<std::pair<int, double>> terms; ///< A source, and its factor.
    double constant = 0;
    double per_second = -1;
    double price = 0;
    double best_price = 0;
    double slope = 0;
  };

  int source(const compile::Table& table, double most);
  void add_row(Row row);
  void add_path_row();
  void add_load_row(const compile::Resource& resource);
  [[nodiscard]] double length_of(const Row& row) const;
  [[nodiscard]] double latency_rate() const;
  double evaluate();
  bool step(double rise);
  void keep_latency_priced();

  const compile::Network& network_;
  const compile::Windows& windows_;
  Range latency_;
  double cutoff_;
  MinSum min_sum_;
  std::vector<Source> sources_;
  std::map<const compile::Table*, int> source_numbers_;
  std::vector<Row> rows_;
  double settled_bound_ = -unlimited;
  double turnover_ = 0; ///< The most that each change of the min-sum has moved, summed.
  std::int64_t work_ = 0;
};

} // namespace tercet::learning
