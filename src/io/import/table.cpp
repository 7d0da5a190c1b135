// CSV and TSV: a row for each task, and a column for each of its keys.

#include "io/import/draft.hpp"
#include "io/import/importers.hpp"
#include "io/import/table_header.hpp"
#include "io/text/limits.hpp"
#include "io/text/numbers.hpp"
#include "io/text/strings.hpp"
#include "io/text/unit_table.hpp"
#include "model/size_limits.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace tercet::io {
namespace {

bool stands_for_nothing(std::string_view cell) {
  constexpr auto words =
      std::to_array<std::string_view>({"", "-", "\u2013", "\u2014", "n/a", "na", "none", "null"});
  return cell.size() <= 4 && std::ranges::find(words, to_lower(cell)) != words.end();
}

class TableReader {
public:
  TableReader(const ImportRequest& request, const Records& header)
      : findings_(request.findings), draft_(findings_), header_(header.cells()), rows_(header),
        columns_(read_header(header, request.platform, findings_)),
        id_column_(std::ranges::find(columns_, "id", &TableColumn::key) - columns_.begin()) {}

  Imported read() {
    read_row_of_units();
    for_each_row([&](const Records& row) { learn_decimal_mark(row); });
    for_each_row([&](const Records& row) { read_task(row); });
    for_each_row([&](const Records& row) { read_arcs(row); });
    std::vector<std::string> unread;
    for (const TableColumn& column : columns_) {
      if (column.key.empty() && !column.title.empty()) {
        unread.push_back(column.title);
      }
    }
    if (!unread.empty()) {
      draft_.leave_out((unread.size() == 1 ? "the column " : "the columns ") + some_of(unread));
    }
    return {.root = draft_.finish("", "fill a column 'time', or one such as 'time:hub'")};
  }

private:
  [[nodiscard]] std::string_view id_of(const Records& row) const {
    return id_column_ < row.cells().size() ? std::string_view(row.cells()[id_column_]) : "";
  }

  /// Units may stand in a row of their own, under the header.
  void read_row_of_units() {
    Records row = rows_;
    if (!row.next() || !row.fault().empty() || !id_of(row).empty() ||
        row.cells().size() > columns_.size()) {
      return;
    }
    std::vector<TableColumn> columns = columns_;
    for (std::size_t at = 0; at < row.cells().size(); ++at) {
      const std::vector<std::string_view> unit = split(row.cells()[at], "()[]", 2);
      if (unit.empty() || columns[at].key.empty()) {
        continue;
      }
      if (unit.size() > 1 || !columns[at].kind || !columns[at].unit.empty() ||
          !find_unit(unit[0])) {
        return;
      }
      columns[at].unit = unit[0];
    }
    columns_ = std::move(columns);
    rows_ = row;
  }

  /// Passes over comments, repeats of the header and a row of totals.
  template <class Read> void for_each_row(Read read) {
    std::size_t rows = 0;
    for (Records row = rows_; row.next();) {
      findings_.fail_if_above(++rows, 2 * size_limits::tasks, "rows", row.line());
      const std::vector<std::string>& cells = row.cells();
      if (!row.fault().empty()) {
        findings_.fail(row.line(), std::string(row.fault()));
      }
      if (is_totals(row)) {
        draft_.leave_out(fmt::format("the row of totals on line {}", row.line()));
      } else if (cells.front().starts_with("# ") ||
                 (cells.size() == 1 && cells.front().starts_with('#'))) {
        draft_.leave_out("rows that start with '#'");
      } else if (cells != header_) {
        read(row);
      }
    }
  }

  /// The last row, if it is called "Total" and takes no part in any arc.
  [[nodiscard]] bool is_totals(const Records& row) const {
    const std::string id = to_lower(id_of(row));
    if (id != "total" && id != "totals" && id != "grand total") {
      return false;
    }
    for (std::size_t at = 0; at < std::min(columns_.size(), row.cells().size()); ++at) {
      if (!columns_[at].kind && !columns_[at].key.empty() && at != id_column_ &&
          !row.cells()[at].empty()) {
        return false;
      }
    }
    return !Records(row).next();
  }

  /// One number that is clear, such as 0,5, tells how to read those that are not, such as 1,500.
  void learn_decimal_mark(const Records& row) {
    values_ += row.cells().size();
    findings_.fail_if_above(values_, limits::values, "cells", row.line());
    for (std::size_t at = 0; at < std::min(columns_.size(), row.cells().size()); ++at) {
      const auto number = columns_[at].kind ? parse_decimal(row.cells()[at]) : std::nullopt;
      if (number && number->decimal_mark != 0 && !number->may_be_thousands) {
        (number->decimal_mark == ',' ? has_decimal_comma_ : has_decimal_point_) = true;
      }
    }
  }

  /// The cell with a decimal point and the header's unit, unless it has a unit of its own.
  Node amount(std::string cell, const TableColumn& column, const Records& row) {
    const std::optional<Decimal> number = parse_decimal(cell);
    const bool needs_unit = number && number->unit.empty() && !column.unit.empty();
    if (number && number->may_be_thousands) {
      const bool may_use_commas =
          has_decimal_comma_ || (row.separator() == ';' && !has_decimal_point_);
      if (number->decimal_mark == ',' && has_decimal_comma_ && !has_decimal_point_) {
        std::ranges::replace(cell, ',', '.');
      } else if (number->decimal_mark == '.' && may_use_commas) {
        findings_.add(row.line(), "column " + in_quotes(column.title),
                      ambiguous_mark(cell, *number));
      }
    }
    return value_at(needs_unit ? cell + ' ' + column.unit : cell, row.line());
  }

  void read_task(const Records& row) {
    const int line = row.line();
    if (row.cells().size() > columns_.size()) {
      findings_.add(line, "",
                    fmt::format("the row has {} cells, but the header has {}; a cell that "
                                "holds a '{}' needs double quotes",
                                row.cells().size(), columns_.size(), row.separator()));
      draft_.add_task(id_of(row), line, 0);
      return;
    }
    Node task = table_at(line);
    Node times = table_at(line);
    Node powers = table_at(line);
    for (std::size_t at = 0; at < row.cells().size(); ++at) {
      const TableColumn& column = columns_[at];
      const std::string& cell = row.cells()[at];
      if (stands_for_nothing(cell)) {
        continue;
      }
      if (column.title.empty()) {
        draft_.leave_out(fmt::format("column {}, which has no header", at + 1));
      } else if (column.key == "needs") {
        task.set(column.key, value_at(cell, line));
      } else if (column.key == "time" || column.key == "power") {
        (column.key == "time" ? times : powers).set(column.device, amount(cell, column, row));
      } else if (column.kind && !column.key.empty()) {
        task.set(column.key, amount(cell, column, row));
      }
    }
    task.set("power", per_core(std::move(powers), "power"));
    std::vector<Node>& keys =
        draft_.add_task(id_of(row), line, per_core(std::move(times), "time")).items();
    keys.insert(keys.end(), task.items().begin(), task.items().end());
  }

  /// `cells` are by device, with an empty key for the column that names none.
  Node per_core(Node cells, std::string_view key) {
    const Node* const single = cells.find("");
    if (single != nullptr && cells.items().size() > 1) {
      findings_.add(cells.line(), "",
                    fmt::format("fill either '{0}' or the '{0}:DEVICE' columns, not both", key));
    }
    if (single != nullptr) {
      return *single;
    }
    return cells.items().empty() ? Node() : std::move(cells);
  }

  /// An id may hold spaces and commas, so a cell is cut only where it is not an id as it stands.
  std::vector<std::string_view> ids_in(std::string_view cell) {
    if (draft_.has_task(cell) && !cell.empty()) {
      return {cell};
    }
    if (cell.starts_with('[') && cell.ends_with(']')) {
      cell = cell.substr(1, cell.size() - 2);
    }
    std::vector<std::string_view> ids;
    const auto is_known = [&](std::string_view id) { return draft_.has_task(id); };
    for (const std::string_view piece : split(cell, ",;|\n", size_limits::tasks + 1)) {
      const std::vector<std::string_view> words = split_words(piece, size_limits::tasks + 1);
      if (!is_known(piece) && std::ranges::any_of(words, is_known)) {
        ids.insert(ids.end(), words.begin(), words.end());
      } else if (is_known(piece) || !stands_for_nothing(piece)) {
        ids.push_back(piece);
      }
      findings_.fail_if_above(ids.size(), size_limits::tasks, "ids in one cell");
    }
    return ids;
  }

  void read_arcs(const Records& row) {
    const std::string_view id = id_of(row);
    if (id.empty() || row.cells().size() > columns_.size()) {
      return;
    }
    for (std::size_t at = 0; at < row.cells().size(); ++at) {
      const bool is_after = columns_[at].key == "after";
      if (is_after || columns_[at].key == "children") {
        for (const std::string_view other : ids_in(row.cells()[at])) {
          draft_.add_arc(is_after ? other : id, is_after ? id : other, row.line());
        }
      }
    }
  }

  Findings& findings_;
  Draft draft_;
  std::vector<std::string> header_;
  Records rows_; ///< Stands just before the first task.
  std::vector<TableColumn> columns_;
  std::size_t id_column_;
  std::size_t values_ = 0;
  bool has_decimal_comma_ = false;
  bool has_decimal_point_ = false;
};

} // namespace

Imported import_table(const ImportRequest& request) {
  const std::optional<Records> header = find_header(request.text);
  if (!header) {
    request.findings.fail(0, "the table has no header: one of its first rows must name the columns "
                             "'id' and 'time', separated by commas, semicolons or tabs");
  }
  return TableReader(request, *header).read();
}

} // namespace tercet::io
