#pragma once

#include "io/import/draft.hpp"
#include "io/import/importers.hpp"
#include "io/import/table/header.hpp"

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tercet::io {

struct TableRow {
  int line = 0;
  std::vector<std::string> cells;
  bool follows_gap = false; ///< An empty row or a comment stands before it.
  std::size_t indent = 0;   ///< The most blanks before a cell that names the task.
  bool is_task = true;

  [[nodiscard]] std::string_view operator[](std::size_t column) const {
    return column < cells.size() ? std::string_view(cells[column]) : "";
  }
};

/// A table without its titles, comments, row of units and repeats of the header.
struct Sheet {
  std::vector<TableColumn> columns;
  std::vector<TableRow> rows;
  int header_line = 0;
  char separator = ',';
  std::size_t id_column = 0;
  bool has_capabilities = false; ///< Whether the platform has any that `needs` could name.

  [[nodiscard]] std::optional<std::size_t> column_of(std::string_view key) const;
  [[nodiscard]] std::string_view id_of(const TableRow& row) const { return row[id_column]; }
};

Sheet read_sheet(const ImportRequest& request, Draft& draft);

} // namespace tercet::io
