#pragma once

#include "io/document/document.hpp"

#include <string>
#include <vector>

namespace tercet::io {

/// One line of CSV, with its line end: `csv_row({task.id, 1.5, result.bound})`. Null is an empty
/// cell. Text that a spreadsheet would run as a formula gets an apostrophe in front, and control
/// characters are spelt out.
std::string csv_row(const std::vector<Node>& cells);

/// A list of tables that have the same keys, with those keys as the header.
std::string write_csv(const Node& rows);

} // namespace tercet::io
