#include "solve/milp/milp.hpp"

#include "model/bounds.hpp"
#include "solve/make_result.hpp"
#include "solve/milp/formulation.hpp"
#include "solve/milp/highs.hpp"
#include "solve/milp/scope.hpp"
#include "solve/milp/size.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"

#include <tercet/error.hpp>
#include <tercet/solve.hpp>

#include <gtest/gtest.h>

#include <set>
#include <thread>

namespace tercet {
namespace {

constexpr double gap = 1e-5;

Model random_model(std::uint64_t seed, int most_tasks) {
  return Model(testing::random_problem(seed, {.most_tasks = most_tasks, .objective_limits = true}),
               static_cast<Duplication>(seed % 3));
}

Model random_linear_system(std::uint64_t seed, int most_tasks) {
  const std::vector features{Feature::latency,    Feature::send_once, Feature::idle_power,
                             Feature::levels,     Feature::release,   Feature::task_deadline,
                             Feature::fixed_level};
  return Model(testing::random_problem(seed, {.most_tasks = most_tasks,
                                              .most_cores = 3,
                                              .objective_limits = true,
                                              .features = features,
                                              .groups = true}),
               static_cast<Duplication>(seed % 3));
}

Objective objective_of(const Model& model) {
  return make_objective(model.problem().weights, bounds_ranges(model));
}

/// Returns whether there is a schedule.
bool expect_brute_force_optimum(const Model& model, const Objective& objective) {
  const Outcome outcome = solve_milp(model, objective, Control({.gap = gap, .threads = 1}));
  const auto optimum = testing::brute_force_optimum(model, objective);
  EXPECT_EQ(outcome.is_infeasible(), !optimum);
  if (optimum) {
    EXPECT_TRUE(is_proved_optimal(model, objective, outcome, gap));
    EXPECT_LE(outcome.bound, *optimum + gap / 10);
    EXPECT_GE(outcome.bound, *optimum - gap);
  }
  return optimum.has_value();
}

void expect_agreement(std::uint64_t problems, int most_tasks,
                      Model (*draw)(std::uint64_t, int) = random_model) {
  std::set<std::pair<Duplication, bool>> kinds;
  for (std::uint64_t seed = 1; seed <= problems; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = draw(seed, most_tasks);
    kinds.emplace(model.duplication(), expect_brute_force_optimum(model, objective_of(model)));
  }
  EXPECT_EQ(kinds.size(), 6);
}

TEST(Milp, AgreesWithBruteForce) { expect_agreement(30, 3); }

TEST(Milp, DISABLED_AgreesWithBruteForceInFull) { expect_agreement(600, 4); }

TEST(Milp, AgreesWithBruteForceOnLinearKeys) { expect_agreement(20, 3, random_linear_system); }

TEST(Milp, DISABLED_AgreesWithBruteForceOnLinearKeysInFull) {
  expect_agreement(600, 3, random_linear_system);
}

void expect_agreement_with_exact(std::uint64_t problems, const testing::ProblemShape& shape) {
  for (std::uint64_t seed = 1001; seed <= 1000 + problems; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = testing::random_problem(seed, shape);
    const auto duplication = static_cast<Duplication>(seed % 3);
    const auto by = [&](Method method) {
      return solve(problem,
                   {.method = method, .duplication = duplication, .time_limit = 600, .threads = 1});
    };
    const Result exact = by(Method::exact);
    const Result milp = by(Method::milp);
    EXPECT_TRUE(exact.status == Status::optimal || exact.status == Status::infeasible);
    EXPECT_EQ(milp.status, exact.status);
    EXPECT_NEAR(milp.objective.value_or(0), exact.objective.value_or(0), gap);
  }
}

TEST(Milp, AgreesWithExact) {
  expect_agreement_with_exact(15, {.most_tasks = 3, .objective_limits = true});
}

TEST(Milp, DISABLED_AgreesWithExactInFull) {
  expect_agreement_with_exact(300, {.most_tasks = 4, .objective_limits = true});
}

TEST(Milp, MaximisesEnergyAndRisk) {
  for (std::uint64_t seed = 100; seed < 112; ++seed) {
    SCOPED_TRACE(seed);
    expect_brute_force_optimum(random_model(seed, 3), {.per_joule = -0.1});
    expect_brute_force_optimum(random_model(seed, 3), {.per_log_reliability = 10});
  }
}

Problem two_cores(double seconds, double failure_rate) {
  const Device device{.id = "d", .memory = 3, .cores = {{failure_rate}, {2 * failure_rate}}};
  return {.devices = {device},
          .tasks = {{.id = "a", .time = seconds, .memory = 2},
                    {.id = "b", .time = 2 * seconds, .memory = 2},
                    {.id = "c", .time = 3 * seconds, .memory = 1}}};
}

TEST(Milp, CopesWithAnyScale) {
  for (const auto& [seconds, risk] : {std::pair{1e-7, 1e-3}, {1.0, 1e-12}, {1e6, 1e-6}}) {
    Problem problem = two_cores(seconds, risk / seconds);
    problem.tasks[0].min_reliability = 1 - risk / 2;
    const Model model(problem);
    EXPECT_TRUE(expect_brute_force_optimum(model, objective_of(model)));
  }
}

TEST(Milp, NeverReportsALeakedSchedule) {
  // Two tiny tasks must run in turn, which the solver's tolerance on so long a day cannot see.
  Problem problem = two_cores(1e-9, 0);
  problem.tasks[2].time = 1.0;
  problem.tasks[2].after = {{"a"}, {"b"}};
  problem.limits.deadline = 1 + 1.5e-9;
  EXPECT_FALSE(solve_milp(Model(problem), {.per_second = 1}, Control({.threads = 1})).schedule);
}

TEST(Milp, KeepsAnEmptyCopyOffADeviceThatCannotHoldIt) {
  const Model model(
      Problem{.devices = {{.id = "d", .memory = 1}}, .tasks = {{.id = "a", .memory = 2}}});
  EXPECT_TRUE(solve_milp(model, {}, Control({.threads = 1})).is_infeasible());
}

TEST(Milp, SharesTheCheckersToleranceOnDeadlines) {
  for (const bool is_the_tasks_own : {false, true}) {
    for (const double excess : {0.9e-6, 3e-6}) {
      Problem problem{
          .devices = {{.id = "d"}},
          .tasks = {{.id = "a", .time = 1000.0}, {.id = "b", .after = {{"a"}}, .time = excess}}};
      (is_the_tasks_own ? problem.tasks[1].deadline : problem.limits.deadline) = 1000;
      const Outcome outcome =
          solve_milp(Model(problem), {.per_second = 1}, Control({.threads = 1}));
      EXPECT_EQ(outcome.schedule.has_value(), excess < 1e-6) << excess;
    }
  }
}

TEST(Milp, RunsOnSeveralThreadsAtOnce) {
  const Model model(two_cores(1, 0));
  const auto run = [&] { expect_brute_force_optimum(model, {.per_second = 1}); };
  const std::jthread first(run);
  const std::jthread second(run);
}

Model independent_tasks(int tasks, int cores) {
  Problem problem{.devices = {{.id = "d", .cores = std::vector<Core>(cores)}}};
  for (int task = 0; task < tasks; ++task) {
    problem.tasks.push_back({.id = std::to_string(task), .time = 1.0 + task});
  }
  return Model(problem);
}

TEST(Milp, RunsInAProgramThatHasRunHighs) {
  const Model model = random_model(2, 3);
  const Objective objective = objective_of(model);
  bool solved = false;
  // Called while the host's session, and so its pool of two threads, is alive.
  const auto solve_once = [&](double) {
    solved = solved || expect_brute_force_optimum(model, objective);
  };
  milp::run_highs(milp::formulate(model, objective, {.margin_share = 1e-6}).program,
                  {gap, 2, [](std::span<const double>) {}, solve_once});
  EXPECT_TRUE(solved);
}

TEST(Milp, StopsWhenAsked) {
  int polls = 0;
  const Control control({.threads = 1, .should_stop = [&] { return ++polls == 3; }});
  EXPECT_FALSE(solve_milp(independent_tasks(40, 8), {.per_second = 1}, control).is_infeasible());
  EXPECT_EQ(polls, 3);
}

TEST(Milp, RefusesAModelTooLargeForMemory) {
  EXPECT_THROW(solve_milp(independent_tasks(2000, 20), {}, Control({})), InputError);
}

TEST(Milp, DeclinesByNameWhatNeedsNewOrders) {
  Problem problem = two_cores(1, 0);
  problem.devices.push_back({.id = "e"});
  problem.links = {{.from = "d", .to = "e", .bandwidth = 1, .medium = "wifi"}};
  const auto declined = [&](const Limits& limits) {
    return milp::declined_keys(Model(problem, Duplication::selective, limits));
  };
  EXPECT_EQ(declined({.period = 10}), (std::vector<std::string>{"medium", "period"}));
  EXPECT_EQ(declined({.overruns = 1}), (std::vector<std::string>{"medium", "overruns"}));
  EXPECT_THROW(solve(problem, {.method = Method::milp}), InputError);
}

TEST(MilpSize, IsThatOfTheModelBuilt) {
  for (std::uint64_t seed = 1; seed <= 160; ++seed) {
    const Model model = seed % 2 == 0 ? random_model(seed, 7) : random_linear_system(seed, 5);
    const milp::LinearProgram program = milp::formulate(model, {}, {.keeps_names = true}).program;
    EXPECT_EQ(milp::milp_size(model),
              (milp::MilpSize{program.columns.size(), program.rows.size()}));
    for (const auto& names : {program.column_names, program.row_names}) {
      EXPECT_EQ(std::set(names.begin(), names.end()).size(), names.size());
    }
  }
}

} // namespace
} // namespace tercet
