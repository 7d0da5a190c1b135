// What may be merged as alike. A level's factor of 0 hides a difference at that level alone.

#include "compile/pools.hpp"

#include <tercet/tercet.hpp>

#include <gtest/gtest.h>

namespace tercet {
namespace {

std::size_t pool_count(const Problem& problem) {
  return find_pools(Model(problem), {.per_joule = 1, .per_log_reliability = -1}).size();
}

TEST(Alike, CoresThatDifferInPowerAtOneLevelAreNot) {
  Problem problem = parse_problem(R"(
devices: [{id: d, cores: 2, levels: [{id: slow, speed: 0.5, power: 0}, {id: fast}]}]
tasks:
  - {id: a, time: 1, power: 4}
  - {id: b, time: 1, power: {d.1: 5, d.2: 2}}
  - {id: c, time: 2, power: 3}
deadline: 2
objective: {weights: {energy: 1}}
)");
  EXPECT_EQ(pool_count(problem), 2);
  EXPECT_EQ(solve(problem).energy, 12);
  problem.tasks[1].power = 5.0;
  EXPECT_EQ(pool_count(problem), 1);
}

TEST(Alike, CoresThatDifferInRiskAtOneLevelAreNot) {
  Problem problem = parse_problem(R"(
devices: [{id: d, cores: 2, levels: [{id: safe, speed: 0.5, failure_rate: 0}, {id: fast}]}]
tasks: [{id: a, time: 1}]
deadline: 1
objective: {weights: {reliability: 1}}
)");
  problem.devices[0].cores = {{0.2}, {0.1}};
  EXPECT_EQ(pool_count(problem), 2);
  EXPECT_EQ(solve(problem).log_reliability, -0.1);
}

TEST(Alike, DevicesThatDifferInPowerAtOneLevelAreNot) {
  const Problem problem = parse_problem(R"(
devices:
  - {id: a, levels: [{id: slow, speed: 0.1, power: 0}, {id: fast}]}
  - {id: b, levels: [{id: slow, speed: 0.1, power: 0}, {id: fast}]}
tasks:
  - {id: t0, time: 3, power: {a: 2, b: 3}}
  - {id: t1, time: 1, power: {a: 1, b: 3}}
  - {id: t2, time: 3, power: {a: 1, b: 5}}
deadline: 4
max_energy: 14
objective: {weights: {energy: 1}}
)");
  const Result result = solve(problem);
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.energy, 13);
}

} // namespace
} // namespace tercet
