#include "model/random.hpp"
#include "solve/make_result.hpp"
#include "solve/solve.hpp"
#include "support/exact_runs.hpp"
#include "support/random_keys.hpp"
#include "support/seeds.hpp"
#include "support/small_problems.hpp"

#include <tercet/check.hpp>
#include <tercet/error.hpp>
#include <tercet/solve.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <array>

namespace tercet::testing {
namespace {

/// By the seed: no key, each one alone, or all.
SolvedCase case_to_start_from(int seed) {
  const std::size_t kind = seed % (all_features.size() + 3);
  if (kind < all_features.size()) {
    return solved_case_with(seed, {all_features[kind]});
  }
  return solved_case_with(seed,
                          kind == all_features.size() ? std::vector<Feature>{} : all_features);
}

Result result_of(const SolvedCase& known) {
  return make_result(known.model, {}, {}, {known.schedule}, 0);
}

/// With no work for a search, so that only the start can be as good as the start.
Result solve_idly(const Problem& problem, const SolveOptions& options, const Result* start) {
  return solve(problem, options,
               Control(options).with_parameters({.most_work = 0, .brief_work = 0}), start);
}

TEST(WarmStart, IsNeverWorseThanAFeasibleStart) {
  int helped = 0;
  for_each_seed(1500, [&](int seed) {
    const SolvedCase known = case_to_start_from(seed);
    if (!known.optimum) {
      return;
    }
    const Result start = result_of(known);
    for (const Method method : {Method::exact, Method::heft}) {
      const SolveOptions options{
          .method = method, .duplication = known.model.duplication(), .threads = 1};
      const Result warm = solve_idly(known.model.problem(), options, &start);
      const Objective objective = make_objective(warm.weights, warm.ranges);
      ASSERT_TRUE(warm.objective);
      EXPECT_LE(*warm.objective, objective(known.figures) + known.tolerance);
      const Result cold = solve_idly(known.model.problem(), options, nullptr);
      helped += *warm.objective < cold.objective.value_or(unlimited) ? 1 : 0;
    }
  });
  EXPECT_GT(helped, 10);
}

TEST(WarmStart, ServesEveryMethodThatHasNoTime) {
  const Problem problem = relay_problem();
  const Result best = solve(problem);
  for (const Method method : {Method::exact, Method::heft, Method::milp}) {
    const Result hurried = solve(problem, {.method = method, .time_limit = 0}, best);
    EXPECT_EQ(hurried.status, Status::feasible);
    EXPECT_EQ(hurried.objective, best.objective);
  }
}

template <class Item> Item take_one(std::vector<Item>& items, Random& random) {
  random.shuffle(items);
  Item item = std::move(items.back());
  items.pop_back();
  return item;
}

void remove_task(Problem& problem, Random& random) {
  const std::string id = take_one(problem.tasks, random).id;
  for (Task& task : problem.tasks) {
    std::erase_if(task.after, [&](const Dependency& arc) { return arc.task == id; });
  }
}

void add_task(Problem& problem, Random& random) {
  random.shuffle(problem.tasks);
  problem.tasks.back().after.push_back({"new"});
  problem.tasks.push_back({.id = "new", .time = 0.5, .output = 1});
}

void remove_device(Problem& problem, Random& random) {
  const std::string id = take_one(problem.devices, random).id;
  std::erase_if(problem.links, [&](const Link& link) { return link.from == id || link.to == id; });
  for (Task& task : problem.tasks) {
    std::erase_if(task.only_on, [&](const std::string& name) { return name.starts_with(id); });
    for (PerCore* amounts : {&task.time, &task.power}) {
      if (auto* table = std::get_if<1>(amounts)) {
        std::erase_if(*table, [&](const auto& entry) { return entry.first.starts_with(id); });
      }
    }
  }
}

void remove_link(Problem& problem, Random& random) {
  if (!problem.links.empty()) {
    take_one(problem.links, random);
  }
}

void remove_levels(Problem& problem, Random& random) {
  for (Device& device : problem.devices) {
    if (device.levels.size() > 1) {
      take_one(device.levels, random);
    }
  }
}

void change_times(Problem& problem, Random& random) {
  for (Task& task : problem.tasks) {
    multiply(task.time, random.uniform(0.5, 1.5));
  }
}

void reverse_arcs(Problem& problem, Random& /*random*/) {
  const Model model(problem);
  for (Task& task : problem.tasks) {
    task.after.clear();
  }
  for (const Arc& arc : model.arcs()) {
    problem.tasks[arc.parent].after.push_back({model.task(arc.child).id});
  }
}

void change_rules(Problem& problem, Random& random) {
  problem.send_once = !problem.send_once;
  for (Link& link : problem.links) {
    link.medium = link.medium.empty() ? "air" : "";
  }
  for (Task& task : problem.tasks) {
    task.min_reliability = random.chance(0.7) ? task.min_reliability : 0.97;
  }
  for (Device& device : problem.devices) {
    device.fixed_level = !device.levels.empty();
    device.memory *= 0.8;
  }
}

bool is_valid(const Problem& problem) {
  try {
    validate(problem);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

TEST(WarmStart, SurvivesEditsAndChangesNoOptimum) {
  const std::array edits{remove_task,   add_task,     remove_device, remove_link,
                         remove_levels, change_times, reverse_arcs,  change_rules};
  std::array<int, edits.size()> solved{};
  for_each_seed(1500, [&](int seed) {
    const SolvedCase known = case_to_start_from(seed);
    Random random(seed);
    const int edit = random.below(edits.size());
    Problem problem = known.model.problem();
    edits.at(edit)(problem, random);
    if (!known.optimum || problem == known.model.problem() || !is_valid(problem)) {
      return;
    }
    const Result start = result_of(known);
    SolveOptions options{.duplication = known.model.duplication(), .threads = 1};
    const auto run = [&](const Result* earlier) {
      return solve(problem, options,
                   Control(options).with_parameters({.most_work = 1e7, .brief_work = 0}), earlier);
    };
    const Result cold = run(nullptr);
    const Result warm = run(&start);
    if (cold.status == Status::infeasible) {
      EXPECT_FALSE(warm.objective);
    } else if (cold.status == Status::optimal && warm.status == Status::optimal) {
      EXPECT_NEAR(*warm.objective, *cold.objective, options.gap);
      ++solved.at(edit);
    }
    options.method = Method::heft;
    const Result greedy = run(&start);
    EXPECT_TRUE(!greedy.objective || check(problem, greedy).empty());
    EXPECT_LE(greedy.objective.value_or(unlimited), run(nullptr).objective.value_or(unlimited));
  });
  EXPECT_GE(std::ranges::min(solved), is_full_run() ? 20 : 1);
}

TEST(WarmStart, KeepsThePlanWhenTimesChange) {
  Problem problem = relay_problem();
  problem.weights = {1, 0, 0};
  const Result before = solve(problem);
  problem.tasks[2].time = 4.0;
  const Result after = solve(problem, {.time_limit = 0}, before);
  EXPECT_DOUBLE_EQ(after.latency.value_or(0), 6.5 + 0.5);
}

} // namespace
} // namespace tercet::testing
