#include "compile/compile.hpp"
#include "schedule/figures.hpp"
#include "solve/first_schedule.hpp"
#include "solve/heft/heft.hpp"
#include "solve/local/ties.hpp"
#include "solve/solve.hpp"
#include "support/exact_runs.hpp"
#include "support/seeds.hpp"

#include <tercet/io.hpp>

#include <gtest/gtest.h>

// A limit never hides an easy schedule, and the time limit holds.

namespace tercet::testing {
namespace {

Result solve_site(Method method, const Limits& limits) {
  static const Problem problem = load_problem(TERCET_SOURCE_DIR "/tests/data/sites/site-300.json");
  SolveOptions options{.time_limit = unlimited, .threads = 1};
  options.method = method;
  options.limits = limits;
  return solve(problem, options, Control(options).with_parameters({.most_work = 3e8}), nullptr);
}

TEST(Limits, HideNoScheduleOfALargeSite) {
  const double listed = solve_site(Method::heft, {}).latency.value();
  EXPECT_EQ(solve_site(Method::heft, {.period = 13}).latency, listed);
  const double searched = solve_site(Method::exact, {}).latency.value();
  ASSERT_LT(1.07 * searched, listed);
  EXPECT_FALSE(solve_site(Method::exact, {.deadline = 1.07 * searched}).schedule.empty());
}

TEST(Limits, HideNoScheduleFromHeft) {
  std::vector<Feature> features = all_features;
  std::erase(features, Feature::period);
  int tried = 0;
  for_each_seed(600, [&](int seed) {
    const Problem problem =
        random_problem(seed, {.fewest_tasks = 5, .most_tasks = 12, .features = features});
    const Model free(problem, Duplication::selective,
                     {.deadline = unlimited, .max_energy = unlimited});
    const Control control = control_for({});
    if (const auto schedule = solve_heft(free, problem.weights, control).schedule) {
      const Figures figures = figures_of(free, *schedule);
      const Model held =
          free.with_limits({.deadline = figures.latency, .max_energy = figures.energy});
      EXPECT_TRUE(first_schedule(held, problem.weights, control, false).schedule);
      ++tried;
    }
  });
  EXPECT_TRUE(!is_full_run() || tried > 50);
}

/// Task k takes 1 s, and may overrun by k % 100 hundredths.
Problem late_chain(int count, int overruns) {
  Problem problem{.devices = {{.id = "board"}}};
  for (int number = 0; number < count; ++number) {
    Task& task = problem.tasks.emplace_back(Task{.id = "t" + std::to_string(number), .time = 1.0});
    task.overrun = 0.01 * (number % 100);
    if (number > 0) {
      task.after = {{problem.tasks[number - 1].id}};
    }
  }
  problem.limits.overruns = overruns;
  return problem;
}

TEST(Limits, TheWorstCaseOfManyOverrunsHasTheLargest) {
  for (const int overruns : {1, 15, 16, 17, 32, 98, 99}) {
    const Result result = solve(late_chain(100, overruns), {.method = Method::heft});
    EXPECT_NEAR(result.worst_latency.value(), 100 + 0.01 * overruns * (199 - overruns) / 2, 1e-9);
  }
}

TEST(Limits, AWorstCaseThatWouldOutlastTheTimeLimitIsNotBegun) {
  const Result result = solve(late_chain(30'000, 20'000), {.time_limit = 2});
  EXPECT_EQ(result.status, Status::unknown);
  EXPECT_TRUE(result.reasons.at(0).starts_with("With so many overruns"));
}

TEST(Ties, GoToLessEnergyAndThenToLessTraffic) {
  for (const char* energy : {"0", "1"}) {
    const Model model(parse_problem(std::string(R"(
      devices: [{id: left, cores: 2}, {id: right}]
      tasks:
        - {id: slow, only_on: left, time: 10}
        - {id: read, only_on: left, time: 1, output: 1}
        - {id: scale, after: read, time: 0.1, output: 1}
        - {id: crop, after: scale, time: 0.1, output: 1}
        - {id: show, after: crop, only_on: left, time: 1}
      links: [{between: [left, right], bandwidth: 1, send_energy: )") +
                                    energy + "}]"),
                      Duplication::none);
    Schedule detour(5);
    detour.tasks = {{{0, no_core}, {0, 0}},
                    {{1, no_core}, {0, 0}},
                    {{2, no_core}, {2, 0}},
                    {{2, no_core}, {2.1, 0}},
                    {{1, no_core}, {4, 0}}};
    const Control control = control_for({});
    Incumbent incumbent(model, {.per_second = 1}, control);
    ASSERT_TRUE(incumbent.offer(detour));
    const compile::Index index(compile::compile(model, incumbent.objective()));
    const Schedule gathered = local::gather_tasks(index, incumbent, control);
    EXPECT_EQ(checked_figures(model, {gathered}).latency, 10);
    EXPECT_EQ(model.device_of(gathered.seat({2, 0})), 0);
    EXPECT_EQ(model.device_of(gathered.seat({3, 0})), 0);
  }
}

} // namespace
} // namespace tercet::testing
