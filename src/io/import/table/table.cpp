// CSV and TSV: a row for each task, and a column for each of its keys.

#include "io/import/draft.hpp"
#include "io/import/importers.hpp"
#include "io/import/table/amounts.hpp"
#include "io/import/table/hidden_arcs.hpp"
#include "io/import/table/references.hpp"
#include "io/import/table/sheet.hpp"
#include "io/import/table/summaries.hpp"
#include "io/import/table/vocabulary.hpp"
#include "io/text/strings.hpp"
#include "model/size_limits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace tercet::io {
namespace {

class TableReader {
public:
  explicit TableReader(const ImportRequest& request)
      : platform_(request.platform), findings_(request.findings), draft_(findings_),
        sheet_(read_sheet(request, draft_)), amounts_(sheet_) {}

  Imported read() {
    std::vector<TableArc> arcs = read_table_arcs(sheet_, findings_);
    if (std::ranges::none_of(sheet_.columns, &TableColumn::holds_arcs)) {
      refuse_hidden_arcs(sheet_, findings_);
    }
    mark_summary_rows(sheet_, amounts_, arcs, draft_, findings_);
    mark_summary_tasks(sheet_, arcs, findings_);
    amounts_.check_durations(findings_);
    for (const TableRow& row : sheet_.rows) {
      if (row.is_task) {
        read_task(row);
      }
    }
    for (const TableArc& arc : arcs) {
      draft_.add_arc(arc.parent, arc.child, arc.line);
    }
    note_columns();
    return draft_.finish("", "fill a column 'time', or one such as 'time:hub'");
  }

private:
  void note_columns() {
    std::vector<std::string> unread;
    for (const TableColumn& column : sheet_.columns) {
      if ((column.key.empty() || column.key == "other" || column.key == "name") &&
          !column.title.empty()) {
        unread.push_back(column.title);
      } else if (column.kind && column.rank > 1) {
        findings_.note(fmt::format("{} is read as '{}'", column.place(), column.key));
      }
    }
    if (!unread.empty()) {
      draft_.leave_out((unread.size() == 1 ? "the column " : "the columns ") + some_of(unread));
    }
  }

  Node amount(const TableRow& row, std::size_t at) {
    Amounts::Text amount = amounts_.text(row, at);
    if (!amount.fault.empty()) {
      findings_.add(row.line, sheet_.columns[at].place(), std::move(amount.fault));
      return 0;
    }
    return value_at(amount.text, row.line);
  }

  /// A name may hold spaces, so those part names only where nothing else does.
  [[nodiscard]] Node places(std::string_view cell, int line) const {
    const auto is_device = [&](const Node& device) {
      return to_lower(cell).starts_with(to_lower(device["id"].text())) &&
             device["id"].text().find(' ') != std::string_view::npos;
    };
    const bool is_parted = cell.find_first_of(",;|\n") != std::string_view::npos ||
                           std::ranges::any_of(platform_["devices"].items(), is_device);
    Node list(Node::Kind::list, "", line);
    for (const std::string_view name :
         split(cell, is_parted ? ",;|\n[]" : " []", size_limits::cores + 1)) {
      list.add(value_at(spelt_as_in(platform_, name), line));
    }
    return list;
  }

  void read_task(const TableRow& row) {
    const int line = row.line;
    if (row.cells.size() > sheet_.columns.size()) {
      findings_.add(line, "",
                    fmt::format("the row has {} cells, but the header has {}; a cell that holds a "
                                "'{}' needs double quotes",
                                row.cells.size(), sheet_.columns.size(), sheet_.separator));
      draft_.add_task(sheet_.id_of(row), line, 0);
      return;
    }
    Node task = table_at(line);
    Node times = table_at(line);
    Node powers = table_at(line);
    for (std::size_t at = 0; at < row.cells.size(); ++at) {
      const TableColumn& column = sheet_.columns[at];
      if (stands_for_nothing(row[at])) {
        continue;
      }
      if (column.title.empty()) {
        draft_.leave_out(fmt::format("column {}, which has no header", at + 1));
      } else if (column.key == "needs") {
        task.set(column.key, value_at(row[at], line));
      } else if (column.key == "only_on") {
        task.set(column.key, places(row[at], line));
      } else if (column.key == "time" || column.key == "power") {
        (column.key == "time" ? times : powers).set(column.device, amount(row, at));
      } else if (column.kind) {
        task.set(column.key, amount(row, at));
      }
    }
    task.set("power", per_core(std::move(powers), "power"));
    std::vector<Node>& keys =
        draft_.add_task(sheet_.id_of(row), line, per_core(std::move(times), "time")).items();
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

  const Node& platform_;
  Findings& findings_;
  Draft draft_;
  Sheet sheet_;
  Amounts amounts_;
};

} // namespace

Imported import_table(const ImportRequest& request) { return TableReader(request).read(); }

} // namespace tercet::io
