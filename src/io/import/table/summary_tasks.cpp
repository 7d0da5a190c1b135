#include "io/import/table/summaries.hpp"
#include "io/text/strings.hpp"
#include "model/size_limits.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>
#include <utility>

namespace tercet::io {
namespace {

/// Outline numbers such as "1.2" show the nesting only if each row has its own.
std::optional<std::size_t> column_of_outline(const Sheet& sheet) {
  const std::optional<std::size_t> column = sheet.column_of("outline");
  std::unordered_set<std::string_view> numbers;
  const auto is_new = [&](const TableRow& row) {
    return !row.is_task || (column && numbers.insert(row[*column]).second);
  };
  return std::ranges::all_of(sheet.rows, is_new) ? column : std::nullopt;
}

/// For each row, the end of the rows that are nested under it.
std::vector<std::size_t> ends_of_nesting(const Sheet& sheet) {
  const std::optional<std::size_t> levels = sheet.column_of("level");
  const std::optional<std::size_t> outline = column_of_outline(sheet);
  const auto is_under = [&](const TableRow& row, const TableRow& above) {
    if (levels) {
      const std::optional<std::size_t> level = parse_count(above[*levels]);
      return level && parse_count(row[*levels]) > level;
    }
    return outline && row[*outline].starts_with(std::string(above[*outline]) + '.');
  };
  std::vector<std::size_t> ends(sheet.rows.size(), sheet.rows.size());
  std::vector<std::size_t> open;
  for (std::size_t at = 0; at < sheet.rows.size(); ++at) {
    for (; !open.empty() && !is_under(sheet.rows[at], sheet.rows[open.back()]); open.pop_back()) {
      ends[open.back()] = at;
    }
    open.push_back(at);
  }
  return ends;
}

/// A flag or an indent hints at a summary task, but does not say for sure what it covers.
void refuse_unclear_nesting(const Sheet& sheet, Findings& findings) {
  const std::optional<std::size_t> flags = sheet.column_of("summary");
  const bool is_plan = std::ranges::any_of(sheet.columns, &TableColumn::is_duration);
  for (std::size_t at = 0; at + 1 < sheet.rows.size(); ++at) {
    const TableRow& row = sheet.rows[at];
    const std::string flag = flags ? to_lower(row[*flags]) : "";
    const bool is_flagged = flag == "yes" || flag == "true" || flag == "ja";
    if (row.is_task && (is_flagged || (is_plan && sheet.rows[at + 1].indent > row.indent + 1))) {
      findings.fail(row.line,
                    fmt::format("{} seems to be a summary task, which sums up the rows under it; "
                                "add a column 'Outline Level', or delete such rows",
                                in_quotes(sheet.id_of(row))));
    }
  }
}

} // namespace

void mark_summary_tasks(Sheet& sheet, std::vector<TableArc>& arcs, Findings& findings) {
  const std::vector<std::size_t> ends = ends_of_nesting(sheet);
  std::unordered_map<std::string_view, std::size_t> summaries;
  std::vector<std::string> names;
  for (std::size_t at = 0; at < sheet.rows.size(); ++at) {
    if (TableRow& row = sheet.rows[at]; ends[at] > at + 1 && row.is_task) {
      row.is_task = false;
      summaries.emplace(sheet.id_of(row), at);
      names.emplace_back(sheet.id_of(row));
    }
  }
  if (names.empty()) {
    if (!sheet.column_of("level")) {
      refuse_unclear_nesting(sheet, findings);
    }
    return;
  }
  findings.note(fmt::format("{} only {} up the rows below, which take over any arcs",
                            some_of(names), names.size() == 1 ? "sums" : "sum"));
  const auto tasks_for = [&](const std::string& id) {
    const auto found = summaries.find(id);
    if (found == summaries.end()) {
      return std::vector<std::string_view>{id};
    }
    std::vector<std::string_view> ids;
    for (std::size_t at = found->second; at < ends[found->second]; ++at) {
      if (sheet.rows[at].is_task) {
        ids.push_back(sheet.id_of(sheet.rows[at]));
      }
    }
    return ids;
  };
  for (const TableArc& arc : std::exchange(arcs, {})) {
    const std::vector<std::string_view> children = tasks_for(arc.child);
    for (const std::string_view parent : tasks_for(arc.parent)) {
      findings.fail_if_above((arcs.size() + children.size()) / 2, size_limits::arcs, "arcs",
                             arc.line);
      for (const std::string_view child : children) {
        arcs.push_back({std::string(parent), std::string(child), arc.line});
      }
    }
  }
}

} // namespace tercet::io
