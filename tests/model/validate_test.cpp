#include "model/model.hpp"
#include "model/size_limits.hpp"
#include "model/validate.hpp"

#include <tercet/error.hpp>

#include <gtest/gtest.h>

namespace tercet {
namespace {

Problem numbered_problem(int devices, int tasks) {
  Problem problem;
  for (int number = 0; number < devices; ++number) {
    problem.devices.push_back({.id = "d" + std::to_string(number)});
  }
  for (int number = 0; number < tasks; ++number) {
    problem.tasks.push_back({.id = "t" + std::to_string(number), .time = 1.0});
  }
  return problem;
}

std::string first_cause(const Problem& problem) {
  const std::vector<Flaw> flaws = find_flaws(problem);
  return flaws.empty() ? "" : flaws.front().cause;
}

TEST(SizeLimits, CountLevelsAndGroups) {
  Problem problem = numbered_problem(1, 2500);
  Device& device = problem.devices[0];
  for (int number = 0; number < 64; ++number) {
    device.cores.push_back({0, "g" + std::to_string(number)});
    device.levels.push_back({std::to_string(number)});
  }
  EXPECT_TRUE(first_cause(problem).starts_with("there are 10400000 pairs")) << first_cause(problem);
  problem.tasks.resize(1);
  EXPECT_EQ(first_cause(problem), "");
  device.cores.push_back({0, "last"});
  EXPECT_EQ(first_cause(problem), "there are 65 groups; the limit is 64");
  device.levels.push_back({"last"});
  EXPECT_EQ(first_cause(problem), "there are 65 levels; the limit is 64");
}

TEST(SizeLimits, CountMedia) {
  Problem problem = numbered_problem(65, 1);
  for (const Device& from : problem.devices) {
    for (const Device& to : problem.devices) {
      if (from.id != to.id) {
        problem.links.push_back({from.id, to.id, 1, 0, 0, 0, from.id + to.id});
      }
    }
  }
  EXPECT_EQ(first_cause(problem), "there are 4160 media; the limit is 4096");
  problem.links.resize(size_limits::media);
  EXPECT_EQ(first_cause(problem), "");
}

TEST(SizeLimits, CountHopsOnlyWhereThereAreMedia) {
  Problem problem = numbered_problem(200, 460);
  for (int number = 1; number < 200; ++number) {
    problem.links.push_back({problem.devices[number - 1].id, problem.devices[number].id, 1});
  }
  for (int child = 230; child < 460; ++child) {
    for (int parent = 0; parent < 230; ++parent) {
      problem.tasks[child].after.push_back({problem.tasks[parent].id});
    }
  }
  EXPECT_NO_THROW(Model{problem});
  problem.links[0].medium = "air";
  EXPECT_THROW(Model{problem}, InputError);
}

} // namespace
} // namespace tercet
