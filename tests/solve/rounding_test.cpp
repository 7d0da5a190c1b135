#include "model/bounds.hpp"
#include "solve/exact.hpp"
#include "solve/solve.hpp"
#include "support/brute_force.hpp"
#include "support/exact_runs.hpp"

#include <tercet/check.hpp>
#include <tercet/io.hpp>
#include <tercet/solve.hpp>

#include <gtest/gtest.h>

// Problems in which a wide range, a tolerance or rounding decides the answer.

namespace tercet::testing {
namespace {

/// By the whole portfolio, and by the learning search alone.
void expect_least_latency(const Problem& problem, double latency) {
  const SolveOptions options{.weights = Weights{1, 0, 0}, .threads = 1};
  for (Parameters parameters :
       {Parameters{}, only(&Parameters::learning_share), restless_learning()}) {
    parameters.most_work = 1e9;
    const Result result =
        solve(problem, options, Control(options).with_parameters(parameters), nullptr);
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_NEAR(result.worst_latency.value_or(result.latency.value_or(0)), latency, 1e-8 * latency);
  }
}

/// With no start, so that the first encoding spans the whole range.
void expect_true_proof(const Problem& problem, Duplication duplication) {
  const Model model(problem, duplication);
  const Objective objective = make_objective(problem.weights, bounds_ranges(model));
  const Optimum best = brute_force(model, objective).optimum.value();
  const SolvedCase known{model,         objective,    objective(best.figures),
                         best.schedule, best.figures, 1e-7 * objective.size(best.figures)};
  for (Parameters parameters : {only(&Parameters::learning_share), restless_learning()}) {
    parameters.most_work = 1e9;
    expect_proof(known, solve_exact(model, objective, control_for(parameters)));
  }
}

TEST(Rounding, AnUnusedSlowLinkDoesNotCoarsenTheGap) {
  expect_least_latency(parse_problem(R"(
devices: [{id: hub, cores: 2}, {id: cloud}]
links: [{between: [hub, cloud], bandwidth: 5 kbit/s}]
tasks:
  - {id: grab, time: {hub: 10 ms}, output: 1 MB}
  - {id: a, after: grab, time: 30 ms}
  - {id: b, after: grab, time: 30 ms}
  - {id: c, after: grab, time: 20 ms}
  - {id: d, after: grab, time: 20 ms}
  - {id: e, after: grab, time: 20 ms}
)"),
                       0.07);
}

/// The best schedule takes 2 s from the release, and HEFT's 2.5 s.
Problem released_at(double release) {
  Problem problem = parse_problem(R"(
devices: [{id: d0}, {id: d1}, {id: hub, cores: 2, speed: 2}]
tasks:
  - {id: a, time: {d0: 3, d1: 3, hub: 1}}
  - {id: b, time: {d0: 3, d1: 3, hub: 1}}
  - {id: c, time: 1}
  - {id: d, time: 2, after: c, overrun: 0.5}
overruns: 1
objective: {weights: {latency: 1}}
)");
  for (Task& task : problem.tasks) {
    task.release = release;
  }
  return problem;
}

TEST(Rounding, TheGapDoesNotGrowWithTheRelease) {
  for (const double release : {0.0, 86400.0, 1.7e9, 1.7e9 + 0.123, 1.7e12}) {
    Problem problem = released_at(release);
    for (const auto range : {std::optional<Range>(), std::optional(Range{release, release + 20})}) {
      problem.ranges.latency = range;
      for (const double gap : {0.0, SolveOptions().gap}) {
        const Result result = solve(problem, {.gap = gap, .threads = 1});
        EXPECT_EQ(result.status, Status::optimal) << release;
        EXPECT_NEAR(result.worst_latency.value() - release, 2, 1e-3) << release;
      }
    }
  }
}

TEST(Rounding, ADeadlineThatIsADateHasNoSecondsOfTolerance) {
  Problem problem = released_at(1.7e9);
  const Result best = solve(problem);
  problem.limits.deadline = 1.7e9 + 2;
  EXPECT_EQ(solve(problem).status, Status::optimal);
  problem.limits.deadline = 1.7e9 + 1.9;
  EXPECT_EQ(solve(problem).status, Status::infeasible);
  EXPECT_FALSE(check(problem, best).empty());
  problem.limits.deadline.reset();
  problem.tasks[3].deadline = 1.7e9 + 1.9;
  EXPECT_EQ(solve(problem).status, Status::infeasible);
}

TEST(Rounding, ACopyTooShortToMoveTheClockStillTakesItsTurn) {
  Problem problem = parse_problem(R"(
devices: [{id: A}, {id: B}]
links: [{between: [A, B], bandwidth: 1}]
tasks:
  - {id: a, time: {B: 1e8}}
  - {id: tiny, after: a, time: {A: 1e-9}}
  - {id: b, after: tiny, time: {B: 2e8}}
  - {id: long, time: {A: 3e8}}
)");
  expect_least_latency(problem, 4e8);
  problem.limits.deadline = 4.5e8;
  expect_least_latency(problem, 4e8);
}

TEST(Rounding, CopiesTooShortToMoveTheClockWaitForMemory) {
  const Problem problem = parse_problem(R"(
devices: [{id: d, cores: 2, memory: 3}]
tasks:
  - {id: a, time: {d.1: 1e-9}, release: 1e8, memory: 2, overrun: 100%}
  - {id: b, time: {d.2: 1e-9}, release: 1e8, memory: 2, overrun: 100%}
overruns: 1
)");
  EXPECT_EQ(solve(problem, {.method = Method::heft}).waits.size(), 1U);
}

TEST(Rounding, TheSolverAcceptsADeadlineThatTheCheckerDoes) {
  Problem problem = parse_problem(R"(
devices: [{id: A}, {id: B}]
tasks:
  - {id: a, time: 1000 s, power: {A: 1, B: 2}}
  - {id: b, after: a, time: {B: 1 us}, power: 1}
)");
  const Result lax = solve(problem);
  problem.limits.deadline = 1000;
  EXPECT_TRUE(check(problem, lax).empty());
  EXPECT_EQ(solve(problem).status, Status::optimal);
  expect_least_latency(problem, 1000.000001);
  problem.limits.deadline = 999.999999;
  EXPECT_FALSE(check(problem, lax).empty());
  EXPECT_EQ(solve(problem).status, Status::infeasible);
}

TEST(Rounding, TheCheckerAcceptsASumAtTheVeryEdgeOfTheTolerance) {
  const Problem problem = parse_problem(R"(
devices: [{id: d, cores: 2, memory: 4000}]
tasks:
  - {id: large, time: {d.1: 1}, memory: 4000, overrun: 100%}
  - {id: small, time: {d.2: 1}, memory: 4e-6}
  - {id: last, after: [large, small], time: {d.2: 1}, memory: 3000}
overruns: 1
)");
  expect_least_latency(problem, 3);
}

TEST(Rounding, APeriodHasItsTolerance) {
  Problem problem = parse_problem(R"(
devices: [{id: d}]
tasks: [{id: a, time: 1.4142135623730951}, {id: b, time: 1.7320508075688772}]
)");
  const double load = 1.4142135623730951 + 1.7320508075688772;
  problem.limits.period = load * (1 - 0.9e-9);
  expect_least_latency(problem, load);
  problem.limits.period = load * (1 - 3e-9);
  EXPECT_EQ(solve(problem).status, Status::infeasible);
}

TEST(Rounding, CopiesFarShorterThanThePeriodDoNotOverlap) {
  const Problem problem = parse_problem(R"(
devices: [{id: d}]
tasks: [{id: a, time: 1 ns}, {id: b, time: 2 ns}, {id: c, time: 3 ns}]
period: 1 h
)");
  EXPECT_EQ(solve(problem, {.method = Method::heft}).status, Status::feasible);
  expect_least_latency(problem, 6e-9);
}

TEST(Rounding, ACostThatIsRoundedUpIsNoBound) {
  expect_true_proof(parse_problem(R"(
devices:
  - {id: d0, cores: 2, failure_rate: 2.3753441422112452e-11}
  - {id: d1, cores: 2, failure_rate: 2.3753441422112452e-11}
links: [{between: [d0, d1], bandwidth: 2, medium: wire}]
tasks:
  - {id: a, time: 150 s, output: 0.0003, overrun: 25%}
  - {id: b, after: a, time: {d0: 250 us, d0.1: 200 us, d1: 250 us, d1.1: 200 us}, overrun: 25%}
  - {id: c, after: a, time: {d0: 250 us, d0.1: 200 us, d1: 250 us, d1.1: 200 us}, overrun: 25%}
overruns: 1
objective: {weights: {latency: 1, reliability: 1}}
)"),
                    Duplication::optional);
}

TEST(Rounding, HighPricesLeaveNoFalseBoundBehind) {
  expect_true_proof(parse_problem(R"(
devices: [{id: d, capabilities: [camera, gpu], memory: 7, storage: 5, cores: 3, failure_rate: 2e-6}]
tasks:
  - {id: a, after: e, needs: camera, time: 5000, memory: 0.001, storage: 0.002,
     min_reliability: 0.997}
  - {id: b, needs: gpu, time: 0.5, memory: 4, storage: 1}
  - {id: c, after: d, time: 5000, memory: 0.002, storage: 0.003, min_reliability: 0.95}
  - {id: d, after: b, needs: gpu, time: 15000, memory: 0.002, storage: 0.003}
  - {id: e, time: 0.5, memory: 0.001, storage: 0.003}
deadline: 115000
period: 45000
objective: {weights: {latency: 2, energy: 1, reliability: 1}}
)"),
                    Duplication::optional);
}

} // namespace
} // namespace tercet::testing
