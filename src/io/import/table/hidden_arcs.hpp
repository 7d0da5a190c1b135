#pragma once

#include "io/import/table/sheet.hpp"
#include "io/text/findings.hpp"

namespace tercet::io {

/// For a table with no column of arcs. Reports one that gives its arcs as a matrix, or by the files
/// that tasks read and write, since ignoring those columns would change the answer.
void refuse_hidden_arcs(const Sheet& sheet, Findings& findings);

} // namespace tercet::io
