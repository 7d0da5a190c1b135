#include "io/text/files.hpp"
#include "sweep/run.hpp"

#include <tercet/io.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>

namespace tercet::sweep {
namespace {

TEST(LocalSweep, RecordsEveryCaseOnceOnSeveralThreads) {
  std::string folder = testing::TempDir() + "sweep-XXXXXX";
  ASSERT_NE(mkdtemp(folder.data()), nullptr);
  Grid grid{.designs = {{.problem = load_problem(TERCET_SOURCE_DIR "/examples/doorbell.yaml")}},
            .axes = {{"devices.hub.speed", {"-1", "4", "8", "8"}}, {"deadline", {"0.01"}}}};
  for (int seconds = 5; seconds < 24; ++seconds) {
    grid.axes.back().values.push_back(std::to_string(seconds));
  }
  Ledger ledger(grid, folder + "/table.csv");
  EXPECT_EQ(ledger.pending().size(), 60U);
  run_locally(grid, ledger, 4, [&] { return ledger.tally().finished > grid.size(); });

  const Tally tally = ledger.tally();
  EXPECT_EQ(tally.finished, 80U);
  EXPECT_EQ(tally.by_status, (std::array<std::size_t, 4>{57, 0, 3, 0}));
  EXPECT_EQ(tally.by_error.size(), 1U);
  EXPECT_EQ(std::ranges::count(io::read_file(folder + "/table.csv"), '\n'), 81);
  std::filesystem::remove_all(folder);
}

} // namespace
} // namespace tercet::sweep
