#include "io/import/table/sheet.hpp"

#include "io/import/table/vocabulary.hpp"
#include "io/text/limits.hpp"
#include "io/text/numbers.hpp"
#include "io/text/strings.hpp"
#include "io/text/unit_table.hpp"
#include "model/size_limits.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace tercet::io {
namespace {

bool is_comment(const std::vector<std::string>& cells) {
  return cells.front().starts_with("# ") || (cells.size() == 1 && cells.front().starts_with('#'));
}

/// The line under the header of a Markdown table, or the fence around it.
bool is_rule(const std::vector<std::string>& cells) {
  return std::ranges::all_of(cells, [](const std::string& cell) {
    return cell.find_first_not_of("-=:+`") == std::string::npos;
  });
}

/// The unit in a cell such as "(ms)", if that is all it holds.
std::string unit_in(std::string_view cell, const TableColumn& column) {
  const std::vector<std::string_view> parts = split(cell, "()[]", 2);
  if (parts.size() != 1) {
    return {};
  }
  const std::string unit =
      column.kind == Quantity::time ? usual_time_unit(parts[0]) : std::string(parts[0]);
  return find_unit(unit) ? unit : "";
}

/// Units may stand in a row of their own, under the header.
bool take_units(const Records& row, Sheet& sheet, Findings& findings) {
  std::vector<std::pair<TableColumn*, std::string>> units;
  for (std::size_t at = 0; at < std::min(row.cells().size(), sheet.columns.size()); ++at) {
    TableColumn& column = sheet.columns[at];
    if (column.kind && !stands_for_nothing(row.cells()[at])) {
      if (units.emplace_back(&column, unit_in(row.cells()[at], column)).second.empty()) {
        return false;
      }
    }
  }
  const std::vector<std::string> label =
      folded_words(sheet.id_column < row.cells().size() ? row.cells()[sheet.id_column] : "");
  if (units.empty() || !(label.empty() || meaning_of_heading(label.front()))) {
    return false;
  }
  for (const auto& [column, unit] : units) {
    const Quantity kind = column->kind.value_or(Quantity::number);
    const auto size_of = [&](const std::string& symbol) {
      return read_quantity("1 " + symbol, kind).value;
    };
    if (!column->unit.empty() && size_of(column->unit) != size_of(unit)) {
      findings.add(row.line(), column->place(),
                   fmt::format("this row gives the unit {}, but the header says {}",
                               in_quotes(unit), in_quotes(column->unit)));
    }
    column->unit = unit;
  }
  return true;
}

/// Planners list their resources under the tasks, with a header of their own.
bool starts_another_table(const TableRow& row, const Sheet& sheet) {
  const std::optional<std::size_t> time = sheet.column_of("time");
  return row.follows_gap && time && sheet.id_of(row) == sheet.columns[sheet.id_column].title &&
         !parse_decimal(row[*time]) && std::ranges::none_of(row.cells, [](const std::string& cell) {
           const std::vector<std::string> words = folded_words(cell);
           return !words.empty() &&
                  meaning_of_heading(words.front()).value_or(HeadingMeaning{}).key == "time";
         });
}

/// A remark such as "all times in ms" cannot be trusted to cover a column, nor be ignored.
void refuse_unit_in_remarks(std::string_view text, const Sheet& sheet, Findings& findings) {
  const auto has_bare_times = [&](const TableColumn& column) {
    return column.key == "time" && column.unit.empty() && !sheet.column_of("unit") &&
           std::ranges::any_of(sheet.rows, [&](const TableRow& row) {
             const std::optional<Decimal> number =
                 parse_decimal(row[&column - sheet.columns.data()]);
             return number && number->unit.empty();
           });
  };
  const auto column = std::ranges::find_if(sheet.columns, has_bare_times);
  for (Lines lines(text); column != sheet.columns.end() && lines.next();) {
    if (lines.number() >= sheet.header_line && !lines.text().starts_with("# ")) {
      continue;
    }
    const std::vector<std::string> words = folded_words(lines.text());
    for (std::size_t at = 1; at < words.size(); ++at) {
      const std::string& before = words[at - 1];
      const Reading unit = read_quantity("1 " + words[at], Quantity::time);
      if ((before == "in" || before.starts_with("unit") || before.starts_with("time") ||
           before.starts_with("duration")) &&
          !is_digit(words[at].front()) && unit.fault.empty() && unit.value != 1) {
        findings.fail(lines.number(),
                      fmt::format("this line speaks of {0}, but a time with no unit is in seconds; "
                                  "write the unit in the header, as in '{1} ({2})'",
                                  in_quotes(words[at]), printable(column->title),
                                  printable(words[at])));
      }
    }
  }
}

/// As when `release` holds the version of a program.
void disown_columns_of_words(Sheet& sheet) {
  for (std::size_t at = 0; at < sheet.columns.size(); ++at) {
    TableColumn& column = sheet.columns[at];
    const auto is_word = [&](const TableRow& row) {
      return !row[at].empty() && is_letter(row[at].front());
    };
    const auto is_number = [&](const TableRow& row) { return parse_decimal(row[at]).has_value(); };
    if ((column.key == "release" || column.key == "overrun") &&
        std::ranges::any_of(sheet.rows, is_word) && std::ranges::none_of(sheet.rows, is_number)) {
      column = {.title = column.title, .key = "other"};
    }
  }
}

/// Planners let tasks share a name, so a column that tells them all apart is the better id.
void prefer_unique_ids(Sheet& sheet) {
  const auto is_unique = [&](std::size_t column) {
    std::unordered_set<std::string_view> names;
    return std::ranges::all_of(sheet.rows, [&](const TableRow& row) {
      return !row[column].empty() && names.insert(row[column]).second;
    });
  };
  TableColumn& id = sheet.columns[sheet.id_column];
  if (id.rank == 0 || is_unique(sheet.id_column)) {
    return;
  }
  for (std::size_t at = 0; at < sheet.columns.size(); ++at) {
    TableColumn& column = sheet.columns[at];
    const bool is_code =
        column.key == "row" || (column.key == "name" && to_lower(column.title).ends_with("id"));
    if (is_code && is_unique(at)) {
      id.key = "name";
      column.key = "id";
      sheet.id_column = at;
      return;
    }
  }
}

TableRow row_of(const Records& records, const Sheet& sheet) {
  TableRow row{
      .line = records.line(), .cells = records.cells(), .follows_gap = records.follows_gap()};
  for (std::size_t at = 0; at < std::min(sheet.columns.size(), row.cells.size()); ++at) {
    if (sheet.columns[at].names_task() && !parse_count(row[at])) {
      row.indent = std::max(row.indent, records.indent(at));
    }
  }
  return row;
}

} // namespace

std::optional<std::size_t> Sheet::column_of(std::string_view key) const {
  const auto found = std::ranges::find(columns, key, &TableColumn::key);
  return found == columns.end() ? std::nullopt
                                : std::optional<std::size_t>(found - columns.begin());
}

Sheet read_sheet(const ImportRequest& request, Draft& draft) {
  Findings& findings = request.findings;
  const std::optional<Records> header = find_header(request.text);
  if (!header) {
    findings.fail(0, "the table has no header: one of its first rows must name the columns 'id' "
                     "and 'time', separated by commas, semicolons or tabs");
  }
  Sheet sheet{.columns = read_header(*header, request.platform, findings),
              .header_line = header->line(),
              .separator = header->separator()};
  sheet.id_column = sheet.column_of("id").value_or(0);
  sheet.has_capabilities =
      std::ranges::any_of(request.platform["devices"].items(),
                          [](const Node& device) { return !device["capabilities"].is_null(); });
  std::size_t cells = 0;
  bool follows_comment = false;
  for (Records records = *header; records.next();) {
    findings.fail_if_above(sheet.rows.size() + 1, 2 * size_limits::tasks, "rows", records.line());
    cells += std::max(records.cells().size(), sheet.columns.size());
    findings.fail_if_above(cells, limits::values, "cells", records.line());
    if (!records.fault().empty()) {
      findings.fail(records.line(), std::string(records.fault()));
    }
    if (is_comment(records.cells())) {
      draft.leave_out("rows that start with '#'");
      follows_comment = true;
    } else if (records.cells() != header->cells() && !is_rule(records.cells()) &&
               !(sheet.rows.empty() && take_units(records, sheet, findings))) {
      TableRow row = row_of(records, sheet);
      if (starts_another_table(row, sheet)) {
        draft.leave_out(fmt::format("the second table, from line {}", row.line));
        break;
      }
      row.follows_gap = std::exchange(follows_comment, false) || row.follows_gap;
      sheet.rows.push_back(std::move(row));
    }
  }
  disown_columns_of_words(sheet);
  prefer_unique_ids(sheet);
  refuse_unit_in_remarks(request.text, sheet, findings);
  return sheet;
}

} // namespace tercet::io
