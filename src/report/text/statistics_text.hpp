#pragma once

#include "report/terminal/style.hpp"
#include "solve/statistics.hpp"

#include <string>

namespace tercet {

/// What each engine of the exact method did, as a table.
std::string statistics_text(const Statistics& statistics, const Style& style);

} // namespace tercet
