#include "model/random.hpp"
#include "solve/solve.hpp"

#include <tercet/solve.hpp>

#include <gtest/gtest.h>

#include <string>

// Very large problems get a good schedule from a small and fixed amount of search.

namespace tercet {
namespace {

Result solve_briefly(const Problem& problem) {
  const SolveOptions options{.weights = Weights{1, 0, 0}, .time_limit = unlimited, .threads = 1};
  return solve(problem, options, Control(options).with_parameters({.most_work = 1e7}), nullptr);
}

/// Each task but those of the first layer has two parents in the layer before.
Problem in_layers(int count, int width, std::vector<Device> devices) {
  Random random(count);
  Problem problem{.devices = std::move(devices)};
  for (int number = 0; number < count; ++number) {
    Task task{.id = "t" + std::to_string(number), .time = 1.0 * random.between(1, 9)};
    if (const int before = (number / width - 1) * width; before >= 0) {
      task.after = {{problem.tasks[before + random.below(width / 2)].id},
                    {problem.tasks[before + width / 2 + random.below(width / 2)].id}};
    }
    problem.tasks.push_back(std::move(task));
  }
  return problem;
}

/// No schedule is shorter than the work shared out by speed.
void expect_even_load(const Problem& problem) {
  double work = 0;
  double speed = 0;
  for (const Task& task : problem.tasks) {
    work += std::get<double>(task.time);
  }
  for (const Device& device : problem.devices) {
    speed += device.speed * static_cast<double>(device.cores.size());
  }
  EXPECT_LE(solve_briefly(problem).latency.value_or(unlimited), 1.01 * work / speed);
}

Device with_cores(const std::string& id, int cores, double speed = 1) {
  return {.id = id, .speed = speed, .cores = std::vector<Core>(cores)};
}

TEST(Size, EachOfTwoThousandTasksGetsACore) {
  Problem problem = in_layers(2000, 2000, {with_cores("d", 2048)});
  for (Task& task : problem.tasks) {
    task.time = 1.0;
  }
  const Result result = solve_briefly(problem);
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.latency, 1);
}

TEST(Size, TenThousandIndependentTasksAreSpreadEvenly) {
  expect_even_load(in_layers(10'000, 10'000, {with_cores("d", 8)}));
  expect_even_load(in_layers(10'000, 10'000, {with_cores("slow", 4), with_cores("fast", 2, 3)}));
}

TEST(Size, AHundredThousandTasksInLayersAreSpreadEvenly) {
  Problem problem = in_layers(100'000, 200, {with_cores("slow", 4), with_cores("fast", 2, 3)});
  problem.links = {{"slow", "fast", 1}, {"fast", "slow", 1}};
  expect_even_load(problem);
}

TEST(Size, ARunWithNoScheduleSaysThatTimeRanOut) {
  const Result result = solve(in_layers(100, 10, {with_cores("d", 8)}), {.time_limit = 0});
  EXPECT_EQ(result.status, Status::unknown);
  EXPECT_NE(result.reasons.at(0).find("ran out"), std::string::npos);
}

} // namespace
} // namespace tercet
