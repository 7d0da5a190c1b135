#pragma once

#include "io/import/table/sheet.hpp"
#include "io/text/findings.hpp"

#include <string>
#include <vector>

namespace tercet::io {

struct TableArc {
  std::string parent;
  std::string child;
  int line = 0;
};

/// The arcs of every row, between ids. A cell may refer to a task by its id, by another column that
/// names it, or by its row number. Also refuses an unread column that seems to hold arcs, and what
/// only a planner can express, such as a lag.
std::vector<TableArc> read_table_arcs(const Sheet& sheet, Findings& findings);

} // namespace tercet::io
