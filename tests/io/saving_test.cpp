#include "io/problem/keys.hpp"
#include "io/problem/platform_file.hpp"
#include "io/text/csv_writer.hpp"
#include "io/text/files.hpp"
#include "model/size_limits.hpp"
#include "model/version.hpp"
#include "support/random_problem.hpp"

#include <tercet/error.hpp>
#include <tercet/io.hpp>
#include <tercet/solve.hpp>

#include <gtest/gtest.h>

#include <filesystem>
#include <set>

namespace tercet::io {
namespace {

const std::string sample_problem = TERCET_SOURCE_DIR "/tests/io/samples/problem.yaml";

TEST(Saving, ProblemsAndResultsLoadBackEqual) {
  int with_schedule = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Problem problem = testing::random_problem(seed, {.objective_limits = true});
    ASSERT_EQ(parse_problem(to_json(problem)), problem) << to_json(problem);
    ASSERT_EQ(parse_problem(to_yaml(problem)), problem) << to_yaml(problem);
    const Result result = solve(problem, {.method = seed % 2 == 0 ? Method::heft : Method::exact,
                                          .limits = {.deadline = seed % 3 == 0 ? unlimited : 50},
                                          .threads = 1});
    ASSERT_EQ(parse_result(to_json(result)), result) << to_json(result);
    with_schedule += result.schedule.empty() ? 0 : 1;
  }
  EXPECT_GT(with_schedule, 50);
  EXPECT_LT(with_schedule, 200);
}

TEST(Saving, AwkwardNamesSurvive) {
  for (const std::string name :
       {"no", "null", "~", "007", "1.10", "<<", "a: b", "#x", "[a, b]", " padded ", "\"\\",
        "\x1b[31m\n", "\u2028\u0085", "日本😀", "*a", "\u200f\U000e0041"}) {
    const Problem problem{
        .name = name,
        .devices = {{.id = name, .capabilities = {name}}},
        .tasks = {{.id = name, .needs = name, .time = std::map<std::string, double>{{name, 1}}},
                  {.id = "child", .after = {{name}}}}};
    for (const std::string& text : {to_json(problem), to_yaml(problem)}) {
      EXPECT_EQ(parse_problem(text), problem) << text;
      EXPECT_EQ(text.find('\x1b'), std::string::npos);
    }
  }
}

TEST(Saving, AScheduleAloneIsAResult) {
  const Result result = parse_result(
      R"({"weights": {}, "schedule": [{"task": 7, "core": "a.1", "start": 0, "finish": "5 ms"}]})");
  EXPECT_EQ(result.status, Status::feasible);
  EXPECT_EQ(result.weights, Weights{});
  EXPECT_EQ(result.schedule,
            (std::vector<ScheduledCopy>{{"7", Copy::primary, "", "a.1", 0, 0.005}}));
  EXPECT_THROW(parse_result(R"({"schedule": [{"task": "a", "core": "a.1", "finish": 1}]})"),
               InputError);
  EXPECT_THROW(parse_result(R"({"schedule": [], "latancy": 1})"), InputError);
  EXPECT_THROW(load_result(sample_problem), InputError);
}

TEST(Saving, AResultKeepsTheVersionThatMadeItAndIsEqualWhicheverDid) {
  const Result fresh;
  EXPECT_EQ(parse_result(to_json(fresh)).made_by.version, this_version());
  for (const std::string version : {"", "0.0.7"}) {
    Result old;
    old.made_by.version = version;
    EXPECT_EQ(parse_result(to_json(old)).made_by.version, version);
    EXPECT_EQ(old, fresh);
  }
}

TEST(Saving, APlatformLoadsAlone) {
  const Problem platform = load_platform(sample_problem);
  EXPECT_EQ(platform.links, load_problem(sample_problem).links);
  EXPECT_EQ(platform.devices.size(), 3);
  EXPECT_TRUE(platform.tasks.empty());
}

TEST(Saving, ReplacingAFileKeepsItsLinkAndPermissions) {
  namespace fs = std::filesystem;
  std::string pattern = fs::temp_directory_path() / "tercet-XXXXXX";
  const fs::path folder = mkdtemp(pattern.data());
  fs::create_symlink("real", folder / "link");
  write_file(folder / "link", "old");
  const fs::perms chosen = fs::perms::owner_read | fs::perms::owner_write | fs::perms::group_write;
  fs::permissions(folder / "real", chosen);
  fs::create_hard_link(folder / "real", folder / "reader");
  write_file(folder / "link", "new");

  EXPECT_TRUE(fs::is_symlink(folder / "link"));
  EXPECT_EQ(read_file(folder / "real"), "new");
  EXPECT_EQ(read_file(folder / "reader"), "old") << "the old file is never written to";
  EXPECT_EQ(fs::status(folder / "real").permissions(), chosen);
  EXPECT_THROW(write_file(folder / "missing" / "file", ""), InputError);
  EXPECT_THROW(write_file(folder, ""), InputError);
  EXPECT_THROW(read_file(folder), InputError);
  EXPECT_EQ(fs::remove_all(folder), 4) << "no draft is left behind";
}

TEST(Saving, CsvKeepsNamesAsText) {
  EXPECT_EQ(csv_row({"=1+1", " @x", "a,\"b\"", "\x1b", -1.5, Node(), 3}),
            "'=1+1,' @x,\"a,\"\"b\"\"\",\\x1b,-1.5,,3\n");
  EXPECT_EQ(write_csv(Node::list({Node::table({{"id", "-a"}, {"ok", true}})})),
            "id,ok\n'-a,true\n");
}

TEST(Schema, HasTheKeysAndLimitsOfTheReader) {
  const Node schema =
      parse_document(read_file(TERCET_SOURCE_DIR "/schema/problem.schema.json"), "");
  const auto expect_keys = [&](const Node& object, const auto& known) {
    std::set<std::string_view> listed;
    for (const Node& property : object["properties"].items()) {
      listed.insert(property.key());
    }
    EXPECT_EQ(listed, std::set<std::string_view>(known.begin(), known.end())) << object.key();
    EXPECT_EQ(object["additionalProperties"].text(), &object == &schema ? "" : "false");
  };
  const Node& parts = schema["$defs"];
  expect_keys(schema, keys::problem);
  expect_keys(parts["device"], keys::device);
  expect_keys(parts["core"], keys::core);
  expect_keys(parts["level"], keys::level);
  expect_keys(parts["rates"], keys::rates);
  expect_keys(parts["link"], keys::link);
  expect_keys(parts["task"], keys::task);
  expect_keys(parts["dependency"], keys::dependency);
  expect_keys(parts["deadline"], keys::deadline);
  expect_keys(parts["objective"], keys::objective);
  expect_keys(parts["weights"], keys::weights);
  expect_keys(parts["ranges"], keys::ranges);
  const Node& top = schema["properties"];
  EXPECT_EQ(top["tercet"]["enum"].items().front().text(), std::to_string(format_version));
  EXPECT_EQ(top["tasks"]["maxItems"].text(), std::to_string(size_limits::tasks));
  EXPECT_EQ(top["devices"]["maxItems"].text(), std::to_string(size_limits::devices));
  EXPECT_EQ(parts["device"]["properties"]["levels"]["maxItems"].text(),
            std::to_string(size_limits::levels_per_device));
}

} // namespace
} // namespace tercet::io
