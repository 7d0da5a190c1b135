#include "io/import/table/planner_links.hpp"

#include "io/import/table/vocabulary.hpp"
#include "io/text/numbers.hpp"
#include "io/text/strings.hpp"
#include "model/wording.hpp"

#include <algorithm>

namespace tercet::io {
namespace {

bool is_zero_lag(std::string_view lag) {
  return lag.find_first_of("123456789") == std::string_view::npos;
}

/// Finish to start is FS in English, EA in German, FD in French, FC in Spanish, and so on.
constexpr std::string_view plain_links = " fs ea fd fc fi ti ";
constexpr std::string_view other_links = " ss ff sf aa ee ae dd df cc cf ii if tt it ";

bool starts_with_link(std::string_view text, std::string_view links) {
  return text.size() >= 2 && (text.size() == 2 || !is_letter(text[2])) &&
         links.find(' ' + to_lower(text.substr(0, 2)) + ' ') != std::string_view::npos;
}

bool is_plain_link(std::string_view link) {
  link.remove_prefix(std::min(link.find_first_not_of(" :-(["), link.size()));
  return (link.empty() || !is_letter(link.front()) || starts_with_link(link, plain_links)) &&
         is_zero_lag(link);
}

bool says(const std::vector<std::string>& words, std::initializer_list<std::string_view> any) {
  return std::ranges::find_first_of(words, any) != words.end();
}

/// "SS", "PR_FF" or "Start to Start".
bool names_other_link(std::string_view cell) {
  const std::vector<std::string> words = folded_words(cell);
  const bool is_spelt_out = words.size() == 3 && says(words, {"start", "finish"});
  return says(words, {"ss", "ff", "sf"}) ||
         (is_spelt_out && (words.front() != "finish" || words.back() != "start"));
}

void refuse_link(std::string_view text, const TableRow& row, const TableColumn& column,
                 Findings& findings) {
  findings.add(row.line, column.place(),
               in_quotes(text) + " cannot be kept: a task can only start once its parents have "
                                 "finished (FS), with no lag");
}

} // namespace

bool is_link(std::string_view text) {
  const std::string_view type = text.substr(std::min(text.find_first_not_of(" :-(["), text.size()));
  const bool is_lag = trim(text).starts_with('+') && parse_decimal(trim(text).substr(1));
  return is_lag || starts_with_link(type, plain_links) || starts_with_link(type, other_links);
}

void require_plain_link(std::string_view name, std::string_view link, const TableRow& row,
                        const TableColumn& column, Findings& findings) {
  if (!is_plain_link(link)) {
    refuse_link(std::string(name).append(link), row, column, findings);
  }
}

void refuse_planners_settings(const Sheet& sheet, std::size_t at, Findings& findings) {
  const TableColumn& column = sheet.columns[at];
  for (const TableRow& row : sheet.rows) {
    if (column.key == "active" && says(folded_words(row[at]), {"no", "false", "nein", "0"})) {
      findings.add(row.line, column.place(),
                   "this task is not active; delete its row, or put x- before the column's name to "
                   "schedule it");
    } else if ((column.key == "lag" && !is_zero_lag(row[at])) ||
               (column.key == "link" && names_other_link(row[at]))) {
      refuse_link(row[at], row, column, findings);
    }
  }
}

} // namespace tercet::io
