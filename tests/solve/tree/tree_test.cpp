#include "compile/pools.hpp"
#include "model/bounds.hpp"
#include "schedule/figures.hpp"
#include "solve/exact.hpp"
#include "solve/heft/heft.hpp"
#include "solve/make_result.hpp"
#include "support/brute_force.hpp"
#include "support/exact_runs.hpp"
#include "support/random_problem.hpp"
#include "support/seeds.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <map>
#include <utility>

namespace tercet::testing {
namespace {

constexpr double close_enough = 1e-8;

/// Ways to lift one kind of limit. It binds if that changes the optimum.
const std::map<std::string, std::function<void(Problem&)>> lifts{
    {"memory",
     [](Problem& p) {
       for (Device& d : p.devices) {
         d.memory = unlimited;
       }
     }},
    {"storage",
     [](Problem& p) {
       for (Device& d : p.devices) {
         d.storage = unlimited;
       }
     }},
    {"energy budget",
     [](Problem& p) {
       for (Device& d : p.devices) {
         d.energy = unlimited;
       }
     }},
    {"deadline", [](Problem& p) { p.limits.deadline.reset(); }},
    {"max_energy", [](Problem& p) { p.limits.max_energy.reset(); }},
    {"min_reliability", [](Problem& p) { p.limits.min_reliability.reset(); }},
    {"threshold",
     [](Problem& p) {
       for (Task& t : p.tasks) {
         t.min_reliability = 0;
       }
     }},
    {"capability", [](Problem& p) {
       for (Task& t : p.tasks) {
         t.needs.clear();
       }
     }}};

/// The branch and bound alone.
Parameters tree_alone(bool places_first = false, bool schedules_drafts = false) {
  Parameters parameters = with_relaxation(only(&Parameters::tree_share), false);
  parameters.places_first = places_first;
  parameters.schedules_drafts = schedules_drafts;
  return parameters;
}

class AgainstBruteForce : public ::testing::Test {
protected:
  /// Solves by each strategy without heuristics, then with them, and compares with the brute force.
  void try_seed(int seed, const ProblemShape& shape, Duplication duplication) {
    const Model model(random_problem(seed, shape), duplication);
    const Ranges ranges = bounds_ranges(model);
    Objective objective = make_objective(model.problem().weights, ranges);
    objective.per_joule *= seed % 13 == 0 ? -1 : 1; // As in the search for extremes.
    objective.per_log_reliability *= seed % 11 == 0 ? -1 : 1;
    const std::optional<double> optimum = brute_force_optimum(model, objective);
    Outcome outcome;
    for (const Parameters& parameters : {tree_alone(), tree_alone(true), tree_alone(false, true)}) {
      outcome = solve_exact(model, objective, control.with_parameters(parameters));
      ASSERT_EQ(outcome.is_infeasible(), !optimum);
      if (optimum) {
        ASSERT_NEAR(objective(figures_of(model, outcome.schedule.value())), *optimum, close_enough);
        ASSERT_NEAR(outcome.bound, *optimum, close_enough);
        require_feasible(model, make_result(model, {}, ranges, outcome, 0));
      }
    }
    expect_valid_when_cut_short(model, objective, optimum.value_or(unlimited));
    expect_no_better_from_heft(model, objective, optimum.value_or(unlimited));
    ++seen[optimum ? "feasible" : "infeasible"];
    if (optimum) {
      note_kinds(model, objective, make_result(model, {}, ranges, outcome, 0), *optimum);
    }
  }

  void expect_valid_when_cut_short(const Model& model, const Objective& objective, double optimum) {
    Parameters parameters = tree_alone();
    parameters.turn_length = 1;
    parameters.most_work = 2e4;
    const Outcome outcome = solve_exact(model, objective, control_for(parameters));
    EXPECT_LE(outcome.bound, optimum + close_enough);
    seen["cut short"] += outcome.bound < optimum - close_enough ? 1 : 0;
  }

  void expect_no_better_from_heft(const Model& model, const Objective& objective, double optimum) {
    const Outcome outcome = solve_heft(model, model.problem().weights, control);
    if (outcome.schedule) {
      require_feasible(model, make_result(model, {}, {}, outcome, 0));
      const double value = objective(figures_of(model, *outcome.schedule));
      EXPECT_GE(value, optimum - close_enough);
      seen["heft is worse"] += value > optimum + 1e-6 ? 1 : 0;
    }
  }

  void note_kinds(const Model& model, const Objective& objective, const Result& result,
                  double optimum) {
    const auto note = [&](const char* kind, bool occurs) { seen[kind] += occurs ? 1 : 0; };
    note("replica", std::ssize(result.schedule) > model.task_count());
    note("relay", std::ranges::any_of(result.transfers,
                                      [](const Transfer& sent) { return sent.route.size() > 2; }));
    note("missing route", !model.routes().all_exist());
    note("zero time", std::ranges::any_of(result.schedule, [](const ScheduledCopy& copy) {
           return copy.start == copy.finish;
         }));
    const std::size_t pools = find_pools(model, {.per_log_reliability = -1}).size();
    note("equal cores", std::cmp_less(pools, model.core_count()));
    note("cores equal but for failures", find_pools(model, objective).size() < pools);
    for (const auto& [kind, lift] : lifts) {
      Problem lifted = model.problem();
      lift(lifted);
      if (seen[kind] < often && lifted != model.problem()) {
        const Model freer(lifted, model.duplication());
        seen[kind] += solve_exact(freer, objective, control).bound < optimum - 1e-6 ? 1 : 0;
      }
    }
  }

  static constexpr int often = 10;
  Control control{{.time_limit = unlimited, .gap = 0, .threads = 1}};
  std::map<std::string, int> seen;
};

TEST_F(AgainstBruteForce, AgreesOnEveryKindOfProblemAndReachesEveryRule) {
  for_each_seed(3000, [&](int seed) {
    const bool limits = seed % 5 < 2;
    switch (seed % 6) {
    case 0:
      try_seed(seed, {2, 3, 3, 4, limits}, Duplication::optional);
      break;
    case 1:
      try_seed(seed, {3, 5, 3, 3, limits}, Duplication::none);
      break;
    case 2: // Crowded.
      try_seed(seed, {4, 5, 1, 3, limits}, Duplication::selective);
      break;
    default:
      try_seed(seed, {2, 4, 3, 4, limits}, Duplication::selective);
    }
  });
  if (!is_full_run()) {
    return;
  }
  EXPECT_EQ(seen.size(), 10 + lifts.size());
  for (const auto& [kind, count] : seen) {
    EXPECT_GE(count, often) << kind;
  }
  const auto counts = control.statistics().counts().at("branch and bound");
  EXPECT_GE(counts.size(), 18);
  for (const auto& [rule, count] : counts) { // No task has a deadline of its own here.
    EXPECT_TRUE(count >= often || rule == "rows of deadlines") << rule;
  }
}

TEST(TreeOnThreads, ProvesWhatOneThreadProves) {
  int feasible = 0;
  for (int seed = 0; seed < 60; ++seed) {
    const Model model(random_problem(seed, {6, 7, 3, 5}));
    const Objective objective = make_objective(model.problem().weights, bounds_ranges(model));
    Parameters parameters = tree_alone(false, seed % 2 == 0);
    const Outcome alone = solve_exact(model, objective, control_for(parameters));
    parameters.turn_length = 1e4;
    parameters.work_before_threads = 0;
    const Outcome shared = solve_exact(model, objective, control_for(parameters, 3));
    ASSERT_EQ(shared.is_infeasible(), alone.is_infeasible()) << seed;
    if (alone.schedule) {
      ++feasible;
      EXPECT_NEAR(objective(figures_of(model, shared.schedule.value())), alone.bound, close_enough);
      require_feasible(model, make_result(model, {}, {}, shared, 0));
    }
  }
  EXPECT_GE(feasible, 15);
}

} // namespace
} // namespace tercet::testing
