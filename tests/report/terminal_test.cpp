#include "report/terminal/table.hpp"
#include "report/terminal/text_layout.hpp"
#include "report/text/result_text.hpp"
#include "report/text/text_gantt.hpp"

#include <tercet/solve.hpp>

#include <gtest/gtest.h>

#include <sstream>

namespace tercet {
namespace {

std::vector<std::string> terminal_lines(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) {
    lines.push_back(line);
  }
  return lines;
}

std::string plain_gantt(const Result& result, int width) {
  const Model model({.devices = {{.id = "d"}}, .tasks = {{.id = "a"}}});
  return text_gantt(model, result, {.width = width});
}

TEST(TextLayout, CountsColumnsRatherThanBytes) {
  EXPECT_EQ(display_width("12 µs"), 5);
  EXPECT_EQ(display_width("検出"), 4);
  EXPECT_EQ(display_width("e\u0301"), 1);
  EXPECT_EQ(display_width("\xff\xe6"), 2);
}

TEST(TextLayout, ShortensToTheWidthAndKeepsBothEnds) {
  EXPECT_EQ(shorten("preprocess-17", 7), "pre…-17");
  EXPECT_EQ(shorten("short", 5), "short");
  for (int width = 0; width < 16; ++width) {
    EXPECT_LE(display_width(shorten("a検出b検出する検c", width)), width);
  }
}

TEST(TextLayout, WrapsAtSpaces) {
  EXPECT_EQ(wrap("one two three unbreakable", 7),
            (std::vector<std::string>{"one two", "three", "unbreakable"}));
}

TEST(TerminalTable, AlignsWideNamesAndEscapesControlCharacters) {
  Table table({{"Task"}, {"Time", Align::right}});
  table.add_row({"検出", "1 µs"});
  table.add_row({"a\x1b", "120 ms"});
  EXPECT_EQ(table.render({}), "Task     Time\n"
                              "検出     1 µs\n"
                              "a\\x1b  120 ms\n");
}

TEST(TerminalTable, ShortensNamesButNeverFigures) {
  Table table({{}, {"", Align::right}});
  table.add_row({std::string(200, 'n'), std::string(30, '9')});
  const std::string line = terminal_lines(table.render({.width = 60})).front();
  EXPECT_EQ(display_width(line), 60);
  EXPECT_TRUE(line.ends_with(std::string(30, '9')));
}

TEST(TerminalTable, BreaksAListBetweenItsNames) {
  Table table({{}, {}});
  table.add_row({"t", "jetson.1, jetson.3, jetson.5, cloud.2"});
  EXPECT_EQ(table.render({.width = 30}), "t  jetson.1, jetson.3,\n"
                                         "   jetson.5, cloud.2\n");
}

TEST(TextGantt, DrawsEachCopyInItsPlaceHoweverShort) {
  Result result;
  result.schedule = {{"a", Copy::primary, "d", "d.10", 0, 5},
                     {"b", Copy::primary, "d", "d.10", 5, 7},
                     {"a", Copy::replica, "d", "d.2", 2, 4},
                     {"c", Copy::primary, "d", "d.2", 10, 10}};
  EXPECT_EQ(plain_gantt(result, 26), "d.2   ····░░░░···········█\n"
                                     "d.10  ██████████▓▓▓▓······\n"
                                     "      0               10 s\n");
}

TEST(TextGantt, FitsEveryWidthEvenWhenNothingTakesTime) {
  for (const double finish : {0.0, 1e-7, 12345.0}) {
    Result result;
    result.schedule = {{"a", Copy::replica, "d", std::string(90, 'd'), 0, finish}};
    for (int width = 20; width < 130; ++width) {
      for (const std::string& line : terminal_lines(plain_gantt(result, width))) {
        EXPECT_LE(display_width(line), width) << line;
      }
    }
  }
}

TEST(ResultText, ShowsTheDigitsAfterTheNines) {
  const Problem problem{.devices = {{.id = "d", .cores = {{1.234e-5}}}},
                        .tasks = {{.id = "t", .time = 1.0}}};
  EXPECT_NE(result_text(problem, solve(problem), {}).find("0.9999877"), std::string::npos);
}

TEST(ResultText, GivesBudgetsBackInTheirOwnUnits) {
  const Problem problem{.devices = {{.id = "pi", .memory = 4e9, .energy = 37 * 3600}},
                        .tasks = {{.id = "t", .time = 3.6, .power = 2.0, .memory = 3e7}}};
  const std::string text = result_text(problem, solve(problem), {});
  EXPECT_NE(text.find("2 mWh of 37 Wh"), std::string::npos) << text;
  EXPECT_NE(text.find("30 MB of 4 GB"), std::string::npos) << text;
}

} // namespace
} // namespace tercet
