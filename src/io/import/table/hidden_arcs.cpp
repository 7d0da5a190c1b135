#include "io/import/table/hidden_arcs.hpp"

#include "io/import/table/vocabulary.hpp"
#include "io/text/strings.hpp"
#include "model/size_limits.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <unordered_map>

namespace tercet::io {
namespace {

constexpr std::string_view remedy_for_hidden_arcs =
    "list each task's parents in a column 'after'. A name that starts with x- is ignored.";

bool is_unread(const TableColumn& column) { return column.key.empty() && !column.is_users_own(); }

/// Nearly every task heads a column. Numbers may head a calendar instead, whose diagonal is filled.
void refuse_matrix(const Sheet& sheet, Findings& findings) {
  std::unordered_map<std::string_view, const TableRow*> rows;
  for (const TableRow& row : sheet.rows) {
    rows.emplace(sheet.id_of(row), &row);
  }
  std::vector<std::string> titles;
  for (std::size_t at = 0; at < sheet.columns.size(); ++at) {
    const TableColumn& column = sheet.columns[at];
    if (const auto own = rows.find(column.title); own != rows.end() && is_unread(column)) {
      const std::string_view diagonal = (*own->second)[at];
      if (!parse_count(column.title) || stands_for_nothing(diagonal) || diagonal == "0") {
        titles.push_back(column.title);
      }
    }
  }
  if (titles.size() > 1 && titles.size() + 1 >= rows.size()) {
    findings.add(sheet.header_line, "",
                 fmt::format("the columns {} seem to be a matrix of dependencies; {}",
                             some_of(titles), remedy_for_hidden_arcs));
  }
}

std::optional<std::size_t> unread_column_with(const Sheet& sheet,
                                              std::initializer_list<std::string_view> words) {
  for (std::size_t at = 0; at < sheet.columns.size(); ++at) {
    const std::vector<std::string> title = folded_words(sheet.columns[at].title);
    if (is_unread(sheet.columns[at]) && std::ranges::find_first_of(title, words) != title.end()) {
      return at;
    }
  }
  return std::nullopt;
}

void refuse_file_flow(const Sheet& sheet, Findings& findings) {
  const auto reads = unread_column_with(
      sheet, {"in", "input", "inputs", "read", "reads", "consumes", "uses", "subscribes"});
  const auto writes = unread_column_with(
      sheet, {"out", "write", "writes", "produces", "creates", "publishes", "result", "results"});
  if (!reads || !writes) {
    return;
  }
  const auto files_in = [](std::string_view cell) {
    const bool is_size = read_quantity(cell, Quantity::size).fault.empty();
    std::vector<std::string_view> files = split(is_size ? "" : cell, ",;| \n", size_limits::tasks);
    std::erase_if(files, [](std::string_view file) {
      return stands_for_nothing(file) || std::ranges::none_of(file, is_letter);
    });
    return files;
  };
  std::unordered_map<std::string_view, const TableRow*> writers;
  for (const TableRow& row : sheet.rows) {
    for (const std::string_view file : files_in(row[*writes])) {
      writers.emplace(file, &row);
    }
  }
  for (const TableRow& row : sheet.rows) {
    for (const std::string_view file : files_in(row[*reads])) {
      if (const auto writer = writers.find(file);
          writer != writers.end() && writer->second != &row) {
        findings.add(row.line, sheet.columns[*reads].place(),
                     fmt::format("{} comes from task {}, so this seems to be a dependency; {}",
                                 in_quotes(file), in_quotes(sheet.id_of(*writer->second)),
                                 remedy_for_hidden_arcs));
        return;
      }
    }
  }
}

} // namespace

void refuse_hidden_arcs(const Sheet& sheet, Findings& findings) {
  refuse_matrix(sheet, findings);
  refuse_file_flow(sheet, findings);
}

} // namespace tercet::io
