#pragma once

#include "io/import/table/sheet.hpp"
#include "io/text/findings.hpp"

#include <cstddef>
#include <string_view>

// A project planner's link has a kind and a lag. Only finish to start with no lag is an arc.

namespace tercet::io {

/// Whether this is like "FS", "SS+2d", ": FS 3" or "-FS=P2D", or a lag alone such as "+2d".
bool is_link(std::string_view text);

/// `link` is what follows the task's `name` in a cell.
void require_plain_link(std::string_view name, std::string_view link, const TableRow& row,
                        const TableColumn& column, Findings& findings);

/// The same for a column of lags or of kinds. Also refuses a task that is marked as not active.
void refuse_planners_settings(const Sheet& sheet, std::size_t at, Findings& findings);

} // namespace tercet::io
