#include "model/bounds.hpp"
#include "model/random.hpp"
#include "solve/exact.hpp"
#include "support/exact_runs.hpp"
#include "support/random_keys.hpp"
#include "support/seeds.hpp"

#include <gtest/gtest.h>

#include <algorithm>

// Problems beyond the brute force's reach, held against other forms of themselves.

namespace tercet::testing {
namespace {

/// On three devices at most, so that no two routes tie and the devices' order decides nothing.
Problem larger_problem(int seed) {
  Random random(seed);
  ProblemShape shape{.fewest_tasks = 8, .most_tasks = 12, .most_cores = 5};
  std::ranges::copy_if(all_features, std::back_inserter(shape.features),
                       [&](Feature /*feature*/) { return seed % 3 > 0 && random.chance(0.25); });
  shape.twins = random.chance(0.3);
  shape.real_times = random.chance(0.5);
  Problem problem = random_problem(seed, shape);
  for (Task& task : problem.tasks) {
    task.min_reliability = random.chance(0.25) ? task.min_reliability : 0;
  }
  return problem;
}

Problem permuted(Problem problem, Random& random) {
  random.shuffle(problem.tasks);
  random.shuffle(problem.devices);
  random.shuffle(problem.links);
  for (Task& task : problem.tasks) {
    random.shuffle(task.after);
  }
  for (Device& device : problem.devices) {
    random.shuffle(device.levels);
  }
  return problem;
}

/// Everything takes `factor` times as long, and uses the same energy.
Problem slowed(Problem problem, double factor) {
  const auto stretch = [&](std::optional<double>& limit) {
    limit = limit ? std::optional(*limit * factor) : std::nullopt;
  };
  stretch(problem.limits.deadline);
  stretch(problem.limits.period);
  for (Task& task : problem.tasks) {
    multiply(task.time, factor);
    multiply(task.power, 1 / factor);
    task.release *= factor;
    stretch(task.deadline);
  }
  for (Link& link : problem.links) {
    link.bandwidth /= factor;
    link.latency *= factor;
  }
  for (Device& device : problem.devices) {
    device.idle_power /= factor;
    for (Core& core : device.cores) {
      core.failure_rate /= factor;
    }
  }
  return problem;
}

/// Without the rules that tell the past from the future.
Problem reversible(Problem problem) {
  problem.send_once = false;
  for (Task& task : problem.tasks) {
    task.release = 0;
    task.deadline.reset();
    task.min_reliability = 0; // An exit's replica must be on its primary's device.
  }
  for (Link& link : problem.links) {
    link.latency = link.medium.empty() ? link.latency : 0; // It comes after the sending.
  }
  return problem;
}

Problem reversed(Problem problem) {
  const Model model(problem);
  for (Task& task : problem.tasks) {
    task.after.clear();
  }
  for (const Arc& arc : model.arcs()) {
    problem.tasks[arc.parent].after.push_back({model.task(arc.child).id, arc.data});
  }
  for (Link& link : problem.links) {
    std::swap(link.from, link.to);
    std::swap(link.send_energy, link.receive_energy);
  }
  return problem;
}

class Forms : public ::testing::Test {
protected:
  /// From the bound to the best value found.
  static Range bracket(const Problem& problem, const Objective& objective, Parameters parameters,
                       int threads = 1) {
    const Model model(problem);
    parameters.most_work = 3e7;
    const Outcome outcome = solve_exact(model, objective, control_for(parameters, threads));
    return {outcome.bound,
            outcome.schedule ? objective(checked_figures(model, outcome)) : unlimited};
  }

  void expect_same(Range one, Range other) {
    constexpr double rounding = 1e-7;
    EXPECT_LE(one.low, other.high + rounding);
    EXPECT_LE(other.low, one.high + rounding);
    const double width = std::max(one.high, other.high) - std::min(one.low, other.low);
    ++compared;
    proved += width < rounding ? 1 : 0;
  }

  void TearDown() override { EXPECT_GE(proved, is_full_run() ? compared / 3 : 1); }

  static Objective objective_of(const Problem& problem) {
    return make_objective(problem.weights, bounds_ranges(Model(problem)));
  }

  const Parameters learning = only(&Parameters::learning_share);
  int compared = 0;
  int proved = 0; ///< Feasible, and in both forms.
};

TEST_F(Forms, PermutedAndScaledHaveTheSameOptimum) {
  for_each_seed(300, [&](int seed) {
    Random random(seed);
    const Problem problem = larger_problem(seed);
    Objective objective = objective_of(problem);
    const Range known = bracket(problem, objective, {});
    expect_same(known, bracket(permuted(problem, random), objective, learning));
    const double factor = random.pick(std::array{1e-6, 1.0 / 7, 3.0, 1e5});
    objective.per_second /= factor;
    expect_same(known, bracket(slowed(problem, factor), objective, restless_learning()));
  });
}

TEST_F(Forms, ReversedHasTheSameOptimum) {
  for_each_seed(300, [&](int seed) {
    const Problem problem = reversible(larger_problem(seed));
    const Objective objective = objective_of(problem);
    expect_same(bracket(problem, objective, {}), bracket(reversed(problem), objective, learning));
  });
}

TEST_F(Forms, ThreadsFindWhatOneFinds) {
  for_each_seed(40, [&](int seed) {
    const Problem problem = larger_problem(seed);
    const Objective objective = objective_of(problem);
    expect_same(bracket(problem, objective, {}),
                bracket(problem, objective, {.turn_length = 2e4, .work_before_threads = 0}, 4));
  });
}

TEST(Portfolio, RepeatsItselfOnOneThreadEvenWhenCutShort) {
  for_each_seed(100, [](int seed) {
    const Model model(larger_problem(seed));
    const Objective objective = make_objective(model.problem().weights, bounds_ranges(model));
    const auto run_once = [&] {
      const Control control = control_for({.turn_length = 2e4, .most_work = 3e6});
      const Outcome outcome = solve_exact(model, objective, control);
      Statistics::Counts counts = control.statistics().counts();
      for (auto& [engine, own] : counts) {
        own.erase("microseconds");
      }
      return std::tuple(outcome.schedule, outcome.bound, counts);
    };
    EXPECT_TRUE(run_once() == run_once());
  });
}

} // namespace
} // namespace tercet::testing
