#pragma once

#include "io/import/draft.hpp"
#include "io/import/table/amounts.hpp"
#include "io/import/table/references.hpp"
#include "io/import/table/sheet.hpp"

#include <vector>

// Rows that sum up others are no tasks. Each is marked so, or refused if that is not certain.

namespace tercet::io {

/// Totals, averages and the like. A row that takes part in an arc is always a task.
void mark_summary_rows(Sheet& sheet, const Amounts& amounts, const std::vector<TableArc>& arcs,
                       Draft& draft, Findings& findings);

/// A planner's summary tasks, under which others are nested. Their arcs pass to those others.
void mark_summary_tasks(Sheet& sheet, std::vector<TableArc>& arcs, Findings& findings);

} // namespace tercet::io
