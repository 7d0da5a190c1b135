#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The words of people's tables and of project planners' exports, in several languages.

namespace tercet::io {

/// In lower case and without the commoner accents, cut at blanks and punctuation.
std::vector<std::string> folded_words(std::string_view text);

/// With ASCII in place of the full-width forms that East Asian keyboards type.
std::string narrowed(std::string_view text);

/// Such as "", "-" and "n/a".
bool stands_for_nothing(std::string_view cell);

struct HeadingMeaning {
  /// A task's key, or one of these:
  ///   children   arcs out of the row's task
  ///   name, row  other ways to refer to the task: by a name, or by its place
  ///   unit       the unit of another column
  ///   level, outline, summary   how a planner nests tasks under others
  ///   lag, link, active         what a planner can say and a problem cannot
  ///   other      known to be of no use here
  std::string_view key;
  /// Of several columns with one key, that of the lowest rank is read.
  int rank = 0;
};

/// `words` are folded and run together, as in "dependson".
std::optional<HeadingMeaning> meaning_of_heading(std::string_view words);

enum class Statistic : std::uint8_t { total, sum, mean, median, least, most, count, other };

/// `word` is folded, as in "avg" and "worstcase".
std::optional<Statistic> statistic_of_heading(std::string_view word);

struct SummaryLabel {
  Statistic statistic;
  /// Whether it says nothing else, as "Total time" does and "Stage 1 total" does not.
  bool is_whole;
};

std::optional<SummaryLabel> summary_label(std::string_view text);

/// The symbol for a planner's unit of time, such as "h" for "Std."; any other unit as it is.
std::string usual_time_unit(std::string_view unit);

} // namespace tercet::io
