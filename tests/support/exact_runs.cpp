#include "support/exact_runs.hpp"

#include "check/checker.hpp"
#include "schedule/figures.hpp"
#include "solve/make_result.hpp"

#include <gtest/gtest.h>

namespace tercet::testing {

Parameters only(double Parameters::*share) {
  Parameters parameters{.relaxation_share = 0,
                        .tree_share = 0,
                        .learning_share = 0,
                        .cores_apart_share = 0,
                        .identical_share = 0,
                        .local_share = 0};
  parameters.*share = 1;
  return parameters;
}

Parameters with_relaxation(Parameters parameters, bool has_simplex) {
  parameters.relaxation_share = 1;
  parameters.schedules_drafts = false;
  parameters.relaxation_wait = parameters.reserve_wait = parameters.simplex_wait_per_variable = 0;
  parameters.simplex_wait = has_simplex ? 0 : unlimited;
  if (has_simplex) { // It leaves the programme something to do, and lets it go first.
    parameters.first_steps = 1;
    parameters.most_root_steps = 0;
    parameters.relaxation_share = 1000;
  }
  return parameters;
}

Parameters restless_learning(bool has_simplex) {
  Parameters parameters = with_relaxation(only(&Parameters::learning_share), has_simplex);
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
  parameters.pricing_growth = 1;
  parameters.least_priced_gain = 0;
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
