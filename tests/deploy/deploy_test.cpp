#include "deploy/estimates.hpp"
#include "deploy/output_names.hpp"
#include "deploy/script.hpp"

#include <tercet/io.hpp>

#include <gtest/gtest.h>

#include <algorithm>

namespace tercet::deploy {
namespace {

using Names = std::vector<std::string>;

TEST(OutputNames, KeepSafeIdsAndNeverClash) {
  EXPECT_EQ(output_names({"a/b", "a_b", "a b", "..", "-rf", "Größe.png", "runs"}, {"runs"}),
            (Names{"a_b-2", "a_b", "a_b-3", "_.", "_rf", "Größe.png", "runs-2"}));
  EXPECT_EQ(output_names({"ö\u202egpj\u202c.sh", "a\tb"}), (Names{"ö_u202egpj_u202c.sh", "a_b"}));
  EXPECT_EQ(output_names({std::string(900, 'x')}), Names{std::string(200, 'x')});
}

TEST(Script, OrdersACoreAcrossRunsThatOverlap) {
  const Model model(parse_problem("{devices: [{id: d}], period: 4, tasks: [{id: a, time: 1}, "
                                  "{id: b, after: a, time: 1}]}"));
  const CheckedSchedule plan(model,
                             parse_result("schedule: [{task: a, core: d.1, start: 0, finish: 1},"
                                          "{task: b, core: d.1, start: 6, finish: 7}]"));
  const Script script = make_script(plan, 2);
  const auto waits = [&](int step, int other) {
    return std::ranges::count(script.steps[step].after, other) > 0;
  };
  // The core runs a of run 0, a of run 1, b of run 0, and b of run 1.
  EXPECT_TRUE(waits(2, 0) && waits(1, 2) && waits(3, 1));
  EXPECT_FALSE(waits(2, 1));
}

TEST(Estimates, TakeTheMedianAndUndoTheLevel) {
  const Problem problem{.devices = {{.id = "d"}}};
  const std::vector<Trial> trials{{.place = "d",
                                   .level = {.speed = 0.5, .power = 0.25},
                                   .seconds = {2.3, 2, 1.9},
                                   .watts = {4, 4, 4},
                                   .outputs = {10, 11},
                                   .memory = 1.5 * (1 << 20)}};
  Task task;
  estimate_task(task, trials, problem, {1.0}, [](std::string_view text) { FAIL() << text; });
  EXPECT_EQ(std::get<1>(task.time).at("d"), 1);
  EXPECT_EQ(std::get<1>(task.power).at("d"), 12);
  EXPECT_EQ(task.overrun, 0.15);
  EXPECT_EQ(task.memory, 2 << 20);
  EXPECT_EQ(task.output, 11);
}

TEST(Estimates, JoinTheDirectionsOfALinkOnlyIfTheyAgree) {
  std::vector<Link> links{{"a", "b", 1}, {"b", "a", 1}, {"b", "c", 1}, {"c", "b", 1}};
  int warnings = 0;
  estimate_links(links, {{{98}, {1}}, {{102}, {3}}, {{100}, {1}}, {{200, 300, 400}, {1}}},
                 [&](std::string_view) { ++warnings; });
  EXPECT_EQ(links, (std::vector<Link>{{"a", "b", 100, 0, 0, 2},
                                      {"b", "a", 100, 0, 0, 2},
                                      {"b", "c", 100, 0, 0, 1},
                                      {"c", "b", 300, 0, 0, 1}}));
  EXPECT_EQ(warnings, 1);
}

TEST(Estimates, KeepUnequalDirectionsApartThoughOneSampleStrays) {
  std::vector<Link> links{{"a", "b", 1}, {"b", "a", 1}};
  estimate_links(links, {{{100, 100, 100}, {1}}, {{300, 90, 300}, {1}}}, [](std::string_view) {});
  EXPECT_EQ(links[0].bandwidth, 100);
  EXPECT_EQ(links[1].bandwidth, 300);
}

} // namespace
} // namespace tercet::deploy
