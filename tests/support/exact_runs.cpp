#include "support/exact_runs.hpp"

#include "check/checker.hpp"
#include "schedule/figures.hpp"
#include "solve/make_result.hpp"

#include <gtest/gtest.h>

namespace tercet::testing {

Parameters only(double Parameters::*share) {
  Parameters parameters{.learning_share = 0,
                        .cores_apart_share = 0,
                        .lagrangian_share = 0,
                        .identical_share = 0,
                        .tabu_share = 0,
                        .annealing_share = 0};
  parameters.*share = 1;
  return parameters;
}

Parameters restless_learning() {
  Parameters parameters = only(&Parameters::learning_share);
  parameters.audit = 1;
  parameters.turn_length = 3e3;
  parameters.first_restart = 1;
  parameters.first_clause_limit = 2;
  parameters.clause_limit_growth = 1;
  parameters.kept_glue = 1;
  parameters.probing_share = 0.5;
  parameters.probing_wait = 0;
  parameters.neighbourhood_wait = 0;
  parameters.neighbourhood_conflicts = 2;
  parameters.work_before_pricing = 0;
  parameters.least_priced_gain = 0;
  parameters.pricing_steps = 30;
  return parameters;
}

Control control_for(const Parameters& parameters, int threads) {
  return Control({.time_limit = unlimited, .gap = 0, .threads = threads})
      .with_parameters(parameters);
}

std::int64_t count_of(const Control& control, const std::string& engine, const std::string& name) {
  return control.statistics().counts()[engine][name];
}

Figures checked_figures(const Model& model, const Outcome& outcome) {
  for (const Violation& violation :
       find_violations(model, make_result(model, {}, {}, outcome, 0))) {
    ADD_FAILURE() << violation.message;
  }
  return figures_of(model, outcome.schedule.value());
}

void expect_sound(const SolvedCase& known, const Outcome& outcome) {
  const double optimum = known.optimum.value_or(unlimited);
  EXPECT_LE(outcome.bound, optimum + known.tolerance);
  if (outcome.schedule) {
    EXPECT_GE(known.objective(checked_figures(known.model, outcome)), optimum - known.tolerance);
  }
}

void expect_proof(const SolvedCase& known, const Outcome& outcome) {
  ASSERT_EQ(outcome.is_infeasible(), !known.optimum);
  ASSERT_EQ(outcome.schedule.has_value(), known.optimum.has_value());
  if (known.optimum) {
    EXPECT_NEAR(known.objective(checked_figures(known.model, outcome)), *known.optimum,
                known.tolerance);
    EXPECT_NEAR(outcome.bound, *known.optimum, known.tolerance);
  }
}

} // namespace tercet::testing
