#include "report/findings/operation_text.hpp"
#include "report/findings/traffic.hpp"
#include "report/terminal/text_layout.hpp"
#include "report/text/devices_text.hpp"
#include "report/text/text_gantt.hpp"

#include <gtest/gtest.h>

#include <sstream>

namespace tercet {
namespace {

/// Two tasks on a camera each send to the hub for 2 s, and their data arrives 1 s later.
Problem small_site(const std::string& medium) {
  return {.devices = {{.id = "cam", .energy = 36'000, .idle_power = 1}, {.id = "hub"}},
          .links = {{.from = "cam", .to = "hub", .bandwidth = 1, .latency = 1, .medium = medium}},
          .tasks = {{.id = "a", .time = 1.0, .output = 2},
                    {.id = "b", .time = 1.0, .output = 2, .release = 1},
                    {.id = "c", .after = {{"a"}, {"b"}}, .time = 4.0, .deadline = 10}}};
}

Result site_result(double second_start) {
  const auto sent_at = [](double start) {
    return Transfer{.data = 2, .hops = {{"cam", "hub", start, start + 3}}};
  };
  return {.latency = 10,
          .schedule = {{"a", Copy::primary, "cam", "cam.1", 0, 1},
                       {"b", Copy::primary, "cam", "cam.1", 1, 2},
                       {"c", Copy::primary, "hub", "hub.1", 6, 10}},
          .transfers = {sent_at(1), sent_at(second_start)},
          .devices = {{.id = "cam", .energy = 9, .energy_budget = 36'000, .idle_energy = 5.4},
                      {.id = "hub"}}};
}

Model site_model(const std::string& medium, const Limits& limits = {}) {
  return Model(small_site(medium), Duplication::selective, limits);
}

TEST(SiteText, DrawsAMediumWhileItSendsButNotWhileDataTravels) {
  EXPECT_EQ(text_gantt(site_model("wifi"), site_result(3), {.width = 30}),
            "cam.1     ██▓▓················\n"
            "hub.1     ············████████\n"
            "wifi 40%  ··████▓▓▓▓··········\n"
            "release     ▶ b\n"
            "deadline                   c ▲\n"
            "          0               10 s\n");
}

TEST(SiteText, DrawsEarlierAndLaterRunsBehindThisOne) {
  const std::string chart =
      text_gantt(site_model("wifi", {.period = 5}), site_result(3), {.width = 31});
  EXPECT_NE(chart.find("cam.1      ██▓▓······────······\n"
                       "hub.1      ··────────··████████\n"
                       "wifi 80%   ··████▓▓▓▓··────────\n"),
            std::string::npos)
      << chart;
}

TEST(SiteText, StaysSmallHoweverManyRunsOverlap) {
  Result result = site_result(3);
  result.worst_latency = 12;
  for (int width = 20; width < 130; width += 7) {
    std::istringstream chart(
        text_gantt(site_model("wifi", {.period = 1e-12}), result, {.width = width}));
    int lines = 0;
    for (std::string line; std::getline(chart, line); ++lines) {
      EXPECT_LE(display_width(line), width) << line;
    }
    EXPECT_EQ(lines, 7);
  }
}

TEST(SiteText, NotesTransfersThatShareALinkWithNoMedium) {
  EXPECT_EQ(crowded_link_note(small_site(""), site_result(2)),
            "the link between 'cam' and 'hub' carries 2 transfers at once, each at its full "
            "bandwidth. If they must take turns, give the link a 'medium'");
  EXPECT_EQ(crowded_link_note(small_site(""), site_result(3)), "");
  EXPECT_EQ(crowded_link_note(small_site("wifi"), site_result(3)), "");
  // Within a run they take turns, but the next run's first meets this one's second.
  Result repeated = site_result(3);
  repeated.limits.period = 3;
  EXPECT_NE(crowded_link_note(small_site(""), repeated), "");
  repeated.limits.period = 4;
  EXPECT_EQ(crowded_link_note(small_site(""), repeated), "");
}

TEST(SiteText, GivesLoadsPowerAndBatteryLifeUnderAPeriod) {
  const Model model = site_model("wifi", {.period = 5.4});
  EXPECT_EQ(period_text(model, site_result(3)),
            "5.4 s; up to 2 runs overlap. The busiest core is hub.1, at 74%, and the busiest "
            "medium is wifi, at 74%");
  EXPECT_EQ(devices_text(model, site_result(3), {}),
            "Device  Copies            Energy  Working     Idle  Mean power    Battery lasts\n"
            "cam          2  2.5 mWh of 10 Wh    1 mWh  1.5 mWh      1.67 W  4,000 runs, 6 h\n"
            "hub          1               0 J      0 J      0 J         0 W\n");
}

TEST(SiteText, StatesThePromiseUnderOverruns) {
  Result result = site_result(3);
  result.worst_latency = 12;
  EXPECT_EQ(promise_text(site_model("", {.overruns = 2}), result),
            "It ends by 12 s even if any 2 tasks or transfers run late; 10 s if none does");
  EXPECT_EQ(promise_text(site_model("", {.overruns = all_overruns}), result),
            "It ends by 12 s even if every task and transfer runs late; 10 s if none does");
  EXPECT_EQ(promise_text(site_model(""), site_result(3)), "");
  result.worst_latency = 9;
  EXPECT_TRUE(
      promise_text(site_model("", {.overruns = 1}), result)
          .ends_with(
              "by 9 s even if any one task or transfer runs late; as listed, it takes 10 s"));
}

} // namespace
} // namespace tercet
