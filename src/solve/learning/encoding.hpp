#pragma once

#include "solve/learning/orders.hpp"
#include "solve/propagators/budgets.hpp"
#include "solve/relaxation/root.hpp"

namespace tercet::learning {

/// A network as variables, clauses and propagators, for the schedules under a cutoff. Times and
/// costs are rounded down, so it has a solution for each such schedule, but for mirror images.
class Encoding {
public:
  Encoding(const compile::Network& network, const compile::Windows& windows, double cutoff,
           const Parameters& parameters, search::Audit* audit);

  search::Solver& solver() { return solver_; }
  [[nodiscard]] const search::Solver& solver() const { return solver_; }
  Options& options() { return options_; }
  Orders& orders() { return orders_; }
  [[nodiscard]] std::int64_t work() const { return solver_.work() + orders_.work() + work_; }

  /// Whether the variable has this number in every encoding of the network for this cutoff.
  [[nodiscard]] bool is_common(Var var) const { return var.index < common_count_; }

  /// The objective, in whole units.
  [[nodiscard]] Var cost() const { return cost_; }
  /// No schedule whose solution costs this much or more is below this.
  [[nodiscard]] double bound_at(Value cost) const;
  /// The most that the solution of a schedule under this value can cost.
  [[nodiscard]] Value cost_under(double value) const;
  /// Whether a new encoding for this cutoff would have far finer units.
  [[nodiscard]] bool is_coarse_for(double cutoff) const;

  /// At the root: closes the options that the relaxation has dropped, and adds its priced bound if
  /// that is better than what the search has. Both hold only under the state's cutoff.
  void follow(const compile::Index& index, const relaxation::Root::State& state);

  /// Once all Booleans have values, and nothing clashes.
  [[nodiscard]] compile::Solution solution() const;

private:
  void add_resources(const Parameters& parameters);
  void add_interchanges();
  void drop_closed_costs();
  /// With no state, the objective itself.
  void add_priced_bound(const compile::Quantities& quantities,
                        const relaxation::Root::State* state);
  /// `sum <= limit + unit * extra`, where no schedule has more than `span` above the sum's least.
  void add_row(const compile::Sum& sum, double limit, double unit, Var extra);
  [[nodiscard]] double slack_cost() const;
  [[nodiscard]] double cost_rounding() const;
  [[nodiscard]] double span_under(double cutoff) const;

  const compile::Network& network_;
  search::Solver solver_;
  Clock clock_;
  Options options_;
  Times times_;
  Orders orders_;
  propagators::Budgets& budgets_;
  compile::Sum objective_; ///< Without the options that fail from the start.
  double floor_;           ///< The objective at a cost of 0.
  double unit_ = 0;        ///< Of the cost.
  Var cost_;
  int common_count_ = 0;
  std::int64_t work_ = 0;
};

} // namespace tercet::learning
