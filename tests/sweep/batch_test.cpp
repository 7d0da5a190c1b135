#include "sweep/batch.hpp"

#include "io/document/document.hpp"

#include <tercet/generate.hpp>
#include <tercet/io.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <array>

namespace tercet::sweep {
namespace {

std::string batch_of(int tasks, Axis axis) {
  const Grid grid{.designs = {{.problem = generate({.tasks = tasks})}}, .axes = {std::move(axis)}};
  return batch_line(grid, std::array<std::size_t, 2>{1, 0});
}

TEST(Batch, AnswersAFailedCaseAndGoesOn) {
  const std::string lines =
      solve_batch(batch_of(1, {"devices.h1.cores", {"1", "none"}}), [] { return false; });
  const std::size_t split = lines.find('\n') + 1;
  const io::Node failed = io::parse_document(lines.substr(0, split), "");
  EXPECT_EQ(failed["case"].text(), "1");
  EXPECT_NE(failed["error"].text().find("none"), std::string_view::npos);
  const io::Node solved = io::parse_document(lines.substr(split), "");
  EXPECT_EQ(solved["case"].text(), "0");
  EXPECT_EQ(solved["figures"]["status"].text(), "optimal");
  EXPECT_EQ(parse_result(solved["file"].text()).status, Status::optimal);
}

TEST(Batch, HandsBackWhatFollowsASlowCase) {
  const std::string batch = batch_of(300, {"time_limit", {"0.5 s", "500 ms"}});
  EXPECT_EQ(std::ranges::count(solve_batch(batch, [] { return false; }), '\n'), 1);
  EXPECT_EQ(solve_batch(batch, [] { return true; }), ""); // A case cut short has no answer.
}

} // namespace
} // namespace tercet::sweep
