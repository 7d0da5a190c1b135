#include "compile/compile.hpp"
#include "compile/translate.hpp"
#include "model/random.hpp"
#include "solve/relaxation/pricing.hpp"
#include "solve/relaxation/tables.hpp"
#include "support/exact_runs.hpp"
#include "support/seeds.hpp"

#include <gtest/gtest.h>

// All that the relaxation publishes holds of the brute force's optimum.

namespace tercet::testing {
namespace {

class BestPoint {
public:
  BestPoint(const SolvedCase& known, const compile::Index& index, const Objective& objective)
      : index_(index), point_(compile::point_of(known.model, index.network, known.schedule)),
        latency_(known.figures.latency - index.network.epoch),
        most_(objective(known.figures) + known.tolerance),
        has_true_starts_(known.model.overruns() == index.network.overruns) {}

  void expect_true(const relaxation::Root::State& state) const {
    EXPECT_LE(state.node.bound, most_);
    for (const auto& entry : state.node.prices.entries()) {
      const relaxation::Row& row = *entry.row;
      EXPECT_LE(sum_of(row.terms) + row.constant + row.per_second * latency_, rounding);
    }
    for (const auto& [from, to, terms] : state.node.spans&& has_true_starts_
                                             ? *state.node.spans
                                             : std::vector<relaxation::Span>()) {
      EXPECT_LE(point_.starts[from] + sum_of({{compile::Quantities::length(from)}}) + sum_of(terms),
                point_.starts[to] + rounding);
    }
    const relaxation::PricedSum priced = relaxation::priced_sum(
        index_.quantities, &state, 5, state.node.latency, [](int, int) { return true; });
    EXPECT_LE(priced.sum.at(point_.picks) + priced.sum.per_second * latency_, most_ + rounding);
    for (std::size_t choice = 0; choice < priced.bounds.size(); ++choice) {
      EXPECT_TRUE(priced.bounds[choice].empty() ||
                  priced.bounds[choice][point_.picks[choice]] <= most_ + rounding);
    }
  }

private:
  static constexpr double rounding = 1e-7;

  [[nodiscard]] double sum_of(const std::vector<relaxation::Term>& terms) const {
    double sum = 0;
    for (const auto& [quantity, factor] : terms) {
      sum += factor * index_.quantities.table(quantity).at(point_.picks);
    }
    return sum;
  }

  const compile::Index& index_;
  compile::Point point_;
  double latency_;
  double most_;
  bool has_true_starts_; ///< Not where the network takes every step to be late.
};

TEST(Rows, HoldOfTheOptimumWithEveryKey) {
  const Control counting = control_for({});
  for_each_seed(2000, [&](int seed) {
    Random random(seed);
    std::vector<Feature> features = all_features;
    std::erase_if(features, [&](Feature) { return random.chance(0.6); });
    const SolvedCase known = solved_case(seed,
                                         {.fewest_tasks = 4,
                                          .most_tasks = 6,
                                          .most_devices = 2 + seed % 2,
                                          .most_cores = 4,
                                          .features = features},
                                         5000);
    if (!known.optimum || known.objective.per_joule < 0) {
      return;
    }
    const Control control = counting.with_parameters(with_relaxation({}, seed % 3 != 0));
    Incumbent incumbent(known.model, known.objective, control);
    const compile::Index index(compile::compile(known.model, incumbent.objective()));
    relaxation::Root root(index, incumbent);
    const BestPoint optimum(known, index, incumbent.objective());
    const auto pricing = make_pricing(root);
    for (int turn = 0; turn < 20 && !pricing->is_waiting(unlimited); ++turn) {
      pricing->take_turn(1'000'000'000);
      ASSERT_FALSE(pricing->has_retired());
      optimum.expect_true(*root.state());
    }
    pricing->add_statistics(control.statistics());
  });
  for (const char* rows : {"paths", "loads", "budgets", "deadlines", "spans"}) {
    EXPECT_TRUE(!is_full_run() ||
                count_of(counting, "relaxation", std::string("rows of ") + rows) >= 10)
        << rows;
  }
}

} // namespace
} // namespace tercet::testing
