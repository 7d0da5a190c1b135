#include "sweep/setting.hpp"

#include <tercet/check.hpp>
#include <tercet/error.hpp>
#include <tercet/io.hpp>

#include <gtest/gtest.h>

#include <algorithm>

namespace tercet::sweep {
namespace {

using TimesByName = std::map<std::string, double>;

Problem with_setting(const std::string& key, const std::string& value) {
  Problem problem{.devices = {{.id = "a", .cores = {{0.1}, {0.2}}}, {.id = "b.lan"}, {.id = "c"}},
                  .links = {{"a", "b.lan", 1}, {"b.lan", "a", 1}, {"b.lan", "c", 1}},
                  .tasks = {{.id = "t", .time = TimesByName{{"a.1", 1}, {"a.2", 2}}}}};
  SolveOptions options;
  apply({key, value}, problem, options);
  validate(problem);
  return problem;
}

std::vector<double> bandwidths_after(const std::string& subject) {
  std::vector<double> bandwidths;
  for (const Link& link : with_setting("links." + subject + ".bandwidth", "16 bit/s").links) {
    bandwidths.push_back(link.bandwidth);
  }
  return bandwidths;
}

TEST(SweepSetting, NamesLinksBothWaysOneWayOrByWildcard) {
  using Values = std::vector<double>;
  EXPECT_EQ(bandwidths_after("a.b.lan"), (Values{2, 2, 1}));
  EXPECT_EQ(bandwidths_after("b.lan>a"), (Values{1, 2, 1}));
  EXPECT_EQ(bandwidths_after("b.lan>*"), (Values{1, 2, 2}));
  EXPECT_EQ(bandwidths_after("c.*"), (Values{1, 1, 2}));
  EXPECT_EQ(bandwidths_after("*"), (Values{2, 2, 2}));
  EXPECT_THROW(bandwidths_after("c>b.lan"), InputError);
}

TEST(SweepSetting, AddedCoresCopyTheLastOne) {
  const Problem problem = with_setting("devices.a.cores", "3");
  EXPECT_EQ(problem.devices[0].cores, (std::vector<Core>{{0.1}, {0.2}, {0.2}}));
  EXPECT_EQ(std::get<TimesByName>(problem.tasks[0].time),
            (TimesByName{{"a.1", 1}, {"a.2", 2}, {"a.3", 2}}));
}

TEST(SweepSetting, RemovedCoresTakeTheirEntriesAlong) {
  EXPECT_EQ(std::get<TimesByName>(with_setting("devices.a.cores", "1").tasks[0].time),
            (TimesByName{{"a.1", 1}}));
}

TEST(SweepSetting, SetsBudgetsInTheirUnits) {
  const Problem one = with_setting("devices.b.lan.energy", "1 Wh");
  EXPECT_EQ(one.devices[0].energy, unlimited);
  EXPECT_EQ(one.devices[1].energy, 3600);
  for (const Device& device : with_setting("devices.*.storage", "1 KiB").devices) {
    EXPECT_EQ(device.storage, 1024);
    EXPECT_EQ(device.memory, unlimited);
  }
}

Problem yard_with(const std::string& key, const std::string& value) {
  Problem problem = load_problem(TERCET_SOURCE_DIR "/tests/io/samples/systems.yaml");
  SolveOptions options;
  vet({key, value});
  apply({key, value}, problem, options);
  validate(problem);
  return problem;
}

TEST(SweepSetting, SetsTheValuesOfRealSystems) {
  EXPECT_EQ(yard_with("devices.hub.idle_power", "500 mW").devices[2].idle_power, 0.5);
  EXPECT_EQ(yard_with("devices.hub.failure_rate", "1").devices[2].cores[6], (Core{1, "gpu"}));
  EXPECT_EQ(yard_with("links.hub>cloud.overrun", "20%").links[6].overrun, 0.2);
  const Problem slow = yard_with("links.wifi.latency", "9 ms");
  EXPECT_EQ(std::ranges::count(slow.links, 0.009, &Link::latency), 6);
  EXPECT_EQ(slow.links[6].latency, 0.03);
  EXPECT_EQ(yard_with("tasks.alert.release", "1 s").tasks[2].release, 1);
  EXPECT_EQ(yard_with("tasks.alert.deadline", "2 s").tasks[2].deadline, 2);
  EXPECT_EQ(yard_with("tasks.*.overrun", "5%").tasks[1].overrun, 0.05);
  EXPECT_THROW(yard_with("tasks.nobody.release", "1"), InputError);
  EXPECT_THROW(vet({"tasks.alert.release", "1 MB"}), InputError);
  EXPECT_THROW(vet({"tasks.alert.speed", "1"}), InputError);
}

TEST(SweepSetting, SetsOrScalesTimesAndSizes) {
  const Problem doubled = yard_with("tasks.*.time", "200%");
  EXPECT_EQ(doubled.tasks[0].time, PerCore(0.02));
  EXPECT_EQ(doubled.tasks[1].time, PerCore(TimesByName{{"cam1", 0.84}, {"hub.gpu", 0.036}}));
  EXPECT_EQ(yard_with("tasks.decode.time", "3 s").tasks[0].time, PerCore(3.0));
  EXPECT_EQ(yard_with("tasks.*.time.hub.gpu", "1 s").tasks[1].time,
            PerCore(TimesByName{{"cam1", 0.42}, {"hub.gpu", 1}}));
  EXPECT_EQ(yard_with("tasks.decode.output", "50%").tasks[0].output, 75e3);
  EXPECT_EQ(yard_with("tasks.decode.memory", "1 MB").tasks[0].memory, 1e6);
  EXPECT_EQ(yard_with("tasks.detect.data", "1 kB").tasks[1].after[0].data, 1000);
  EXPECT_THROW(yard_with("tasks.detect.time", "1 s"), InputError);
  EXPECT_THROW(yard_with("tasks.detect.time.cloud", "1 s"), InputError);
}

TEST(SweepSetting, RefusesWhatMayBeAChangeOrAValue) {
  for (const Setting& setting : std::vector<Setting>{{"tasks.*.time", "+5 ms"},
                                                     {"devices.a.cores", "+2"},
                                                     {"devices.a.cores", "x2"},
                                                     {"deadline", "-10%"},
                                                     {"tasks.*.min_reliability", "+1%"},
                                                     {"devices.a.levels.eco.speed", "+10%"}}) {
    EXPECT_THROW(vet(setting), InputError) << setting.key;
  }
  EXPECT_EQ(yard_with("tasks.*.overrun", "+5%").tasks[1].overrun, 0.05);
}

TEST(SweepSetting, SetsSwitchesLevelsMediaAndPlaces) {
  EXPECT_FALSE(yard_with("send_once", "false").send_once);
  EXPECT_FALSE(yard_with("devices.hub.fixed_level", "No").devices[2].fixed_level);
  EXPECT_EQ(yard_with("devices.*.levels.7W.power", "30%").devices[2].levels,
            (std::vector<Level>{{"15W"}, {"7W", 0.55, 0.3, 2}}));
  EXPECT_EQ(yard_with("devices.hub.levels.15W.speed", "2").devices[2].levels[0].speed, 2);
  EXPECT_EQ(yard_with("links.hub>cloud.medium", "wifi").links[6].medium, "wifi");
  EXPECT_EQ(std::ranges::count(yard_with("links.wifi.medium", "none").links, "", &Link::medium), 6);
  EXPECT_EQ(yard_with("tasks.alert.only_on", "hub.gpu").tasks[2].only_on,
            std::vector<std::string>{"hub.gpu"});
  EXPECT_TRUE(yard_with("tasks.alert.only_on", "any").tasks[2].only_on.empty());
  EXPECT_THROW(yard_with("devices.hub.levels.9W.speed", "2"), InputError);
  EXPECT_THROW(vet({"devices.hub.levels.7W.memory", "2"}), InputError);
  EXPECT_THROW(vet({"send_once", "2"}), InputError);
}

TEST(SweepSetting, ResizingAGroupRenumbersTheCoresAfterIt) {
  const Problem before{
      .devices = {{.id = "d", .cores = {{0, "cpu"}, {0, "cpu"}, {0, "gpu"}}}},
      .tasks = {{.id = "t", .time = TimesByName{{"d.2", 2}, {"d.3", 3}}, .only_on = {"d.3"}}}};
  const auto task_with = [&](const std::string& group, const std::string& count) {
    Problem problem = before;
    SolveOptions options;
    apply({"devices.d.cores." + group, count}, problem, options);
    return problem.tasks[0];
  };
  EXPECT_EQ(task_with("cpu", "3").time, PerCore(TimesByName{{"d.2", 2}, {"d.3", 2}, {"d.4", 3}}));
  EXPECT_EQ(task_with("cpu", "0").time, PerCore(TimesByName{{"d.1", 3}}));
  EXPECT_EQ(task_with("cpu", "1").only_on, std::vector<std::string>{"d.2"});
  EXPECT_THROW(task_with("gpu", "0"), InputError);
  EXPECT_THROW(task_with("npu", "1"), InputError);
}

TEST(SweepSetting, AGroupGoesWithItsLastCore) {
  EXPECT_EQ(yard_with("devices.*.cores.gpu", "0").tasks[1].time,
            PerCore(TimesByName{{"cam1", 0.42}}));
  EXPECT_EQ(yard_with("devices.hub.cores", "6").tasks[1].time,
            PerCore(TimesByName{{"cam1", 0.42}}));
  EXPECT_EQ(yard_with("devices.hub.cores", "8").devices[2].cores[7].group, "gpu");
}

} // namespace
} // namespace tercet::sweep
