#include "io/text/option_text.hpp"

#include <tercet/error.hpp>
#include <tercet/io.hpp>

#include <gtest/gtest.h>

namespace tercet {
namespace {

Problem yard_sample() { return load_problem(TERCET_SOURCE_DIR "/tests/io/samples/systems.yaml"); }

void expect_round_trip(const Problem& problem) {
  EXPECT_EQ(parse_problem(to_json(problem)), problem) << to_json(problem);
  EXPECT_EQ(parse_problem(to_yaml(problem)), problem) << to_yaml(problem);
}

TEST(SystemKeys, ThePlatformIsReadAsWritten) {
  const Problem problem = yard_sample();
  EXPECT_EQ(problem.devices[0].idle_power, 2.7);
  EXPECT_EQ(problem.devices[1].cores, (std::vector<Core>{{2e-6, "big"}, {0, "little"}, {}}));
  std::vector<Core> cores(6, {0, "cpu"});
  cores.push_back({0, "gpu"});
  EXPECT_EQ(problem.devices[2].cores, cores);
  EXPECT_EQ(problem.devices[2].levels, (std::vector<Level>{{"15W"}, {"7W", 0.55, 0.45, 2}}));
  EXPECT_TRUE(problem.devices[2].fixed_level);
  std::vector<Link> links;
  for (const auto& [a, b] : {std::pair("cam1", "cam2"), {"cam1", "hub"}, {"cam2", "hub"}}) {
    links.push_back({a, b, 3.75e6, 0, 0, 0.002, "wifi"});
    links.push_back({b, a, 3.75e6, 0, 0, 0.002, "wifi"});
  }
  links.push_back({"hub", "cloud", 1.25e6, 0, 0, 0.03, "uplink", 0.5});
  EXPECT_EQ(problem.links, links);
}

TEST(SystemKeys, TheWorkflowIsReadAsWritten) {
  const Problem problem = yard_sample();
  EXPECT_TRUE(problem.send_once);
  EXPECT_EQ(problem.limits, (Limits{.period = 0.2, .overruns = 0, .overrun = 0.1}));
  EXPECT_EQ(problem.rates, (Rates{0.001, 0.0042, 1e-6}));
  EXPECT_EQ(problem.tasks[0].release, 0.005);
  EXPECT_EQ(problem.tasks[1].overrun, 0.3);
  EXPECT_EQ(std::get<1>(problem.tasks[1].command).at("hub.gpu"),
            (std::vector<std::string>{"detect", "--gpu", "1", "--in={input:decode}"}));
  EXPECT_EQ(problem.tasks[2].deadline, 0.15);
  EXPECT_EQ(problem.tasks[2].only_on, std::vector<std::string>{"hub"});
}

TEST(SystemKeys, LoadBackEqual) {
  Problem problem = yard_sample();
  expect_round_trip(problem);
  EXPECT_NE(to_yaml(problem).find("among: [cam1, cam2, hub]"), std::string::npos);

  problem.limits = {.period = unlimited, .overruns = all_overruns};
  problem.devices[2].cores.push_back({0, "cpu"}); // A group in two pieces.
  problem.devices[3].cores = {{0, "count"}};
  problem.tasks[0].command = std::vector<std::string>{"echo", "", "null", "1.0", "a: b", "50%"};
  expect_round_trip(problem);
}

TEST(SystemKeys, ALinkThatDiffersOrIsMissingBreaksUpItsAmong) {
  const Problem whole = yard_sample();
  for (int link = 0; link < std::ssize(whole.links); ++link) {
    Problem problem = whole;
    problem.links[link].latency = 1;
    expect_round_trip(problem);
    problem.links.erase(problem.links.begin() + link);
    expect_round_trip(problem);
  }
}

TEST(SystemKeys, APlanLoadsBackEqual) {
  const Result plan = load_result(TERCET_SOURCE_DIR "/tests/io/samples/plan.json");
  EXPECT_EQ(plan.worst_latency, 2.5);
  EXPECT_EQ(plan.problem_digest, "0123456789abcdef");
  EXPECT_EQ(plan.limits, (Limits{.period = unlimited, .overruns = all_overruns, .overrun = 0.3}));
  EXPECT_EQ(plan.schedule[0].level, "7W");
  EXPECT_EQ(plan.transfers[0].hops, (std::vector<TransferHop>{{"p1", "p2", 1, 1.5}}));
  EXPECT_EQ(plan.waits, (std::vector<Wait>{{"b", Copy::replica, "a", Copy::primary}}));
  EXPECT_EQ(plan.devices[0].idle_energy, 0.25);
  EXPECT_EQ(parse_result(to_json(plan)), plan);
}

SolveOptions options_with(std::string_view key, const std::string& text) {
  SolveOptions options;
  EXPECT_TRUE(set_option(options, key, text));
  return options;
}

TEST(SystemFlags, TakeTheValuesOfFiles) {
  for (const char* text : {"200ms", "0.2", "5 Hz", "5fps", "5 FPS", "300/min", "0.005 kHz"}) {
    EXPECT_EQ(options_with("period", text).limits.period, 0.2) << text;
  }
  EXPECT_EQ(options_with("overruns", "2").limits.overruns, 2);
  for (const char* text : {"all", "1e30"}) {
    EXPECT_EQ(options_with("overruns", text).limits.overruns, all_overruns);
  }
  EXPECT_EQ(options_with("overrun", "3000%").limits.overrun, 30);
  for (const char* text :
       {"1ms=4.2mJ=1e-6", "0.0001% = 4,2 mJ = 1 ms", "latency=1ms,energy=0.0042,failure=1e-6"}) {
    EXPECT_EQ(options_with("rates", text).rates, (Rates{0.001, 0.0042, 1e-6})) << text;
  }
}

TEST(SystemFlags, RefuseWhatHasNoMeaning) {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"period", "0"},      {"period", "0 Hz"},       {"period", "-5 fps"}, {"period", "5 MB"},
      {"overruns", "-1"},   {"overruns", "1.5"},      {"overruns", "30%"},  {"overrun", "30"},
      {"overrun", "-1%"},   {"rates", "1ms"},         {"rates", "1ms=2ms"}, {"rates", "1=2"},
      {"rates", "0ms=1mJ"}, {"rates", "latency=1mJ"}, {"rates", "1ms=42"},  {"rates", "1ms=3MB"}};
  for (const auto& [key, text] : cases) {
    EXPECT_THROW(options_with(key, text), InputError) << key << ' ' << text;
  }
}

} // namespace
} // namespace tercet
