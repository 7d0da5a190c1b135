#include "report/text/sweep_text.hpp"

#include "model/names.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tercet {

std::string sweep_progress_text(const sweep::Tally& tally) {
  return fmt::format("{} of {}", tally.finished, count_of(tally.cases, "case"));
}

std::string sweep_text(const sweep::Tally& tally) {
  std::vector<std::string> counts;
  std::size_t failed = tally.finished;
  for (std::size_t status = 0; status < tally.by_status.size(); ++status) {
    if (const std::size_t count = tally.by_status.at(status); count > 0) {
      counts.push_back(fmt::format("{} {}", count, names_of<Status>.at(status)));
      failed -= count;
    }
  }
  if (failed > 0) {
    counts.push_back(fmt::format("{} with an error", failed));
  }
  std::string text =
      fmt::format("Finished {}{}{}{}.\n", sweep_progress_text(tally),
                  tally.reused > 0 ? fmt::format(" ({} in an earlier run)", tally.reused) : "",
                  counts.empty() ? "" : ": ", join_words(counts));

  constexpr std::size_t most_errors = 5;
  std::vector<std::pair<std::string, std::size_t>> errors(tally.by_error.begin(),
                                                          tally.by_error.end());
  std::ranges::stable_sort(errors, std::greater(), [](const auto& error) { return error.second; });
  errors.resize(std::min(errors.size(), most_errors));
  for (const auto& [error, count] : errors) {
    text += fmt::format("  {}: {}\n", count_of(count, "case"), printable(error));
  }
  return text;
}

} // namespace tercet
