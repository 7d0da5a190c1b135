#pragma once

#include "io/import/table/header.hpp"

#include <string>
#include <string_view>

namespace tercet::io {

/// What a title such as "Avg time:hub (ms)" says. `may_be_unit` is whether "min" and "std" are
/// tried as minutes and hours before they are tried as statistics.
TableColumn read_title(std::string_view title, bool may_be_unit = true);

/// Why the unit or the device does not suit the column's key, or nothing.
std::string fault_of_known(const TableColumn& column);

} // namespace tercet::io
