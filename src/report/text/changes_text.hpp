#pragma once

#include "io/problem/revision.hpp"
#include "report/terminal/style.hpp"

#include <string>
#include <vector>

namespace tercet {

/// What `tercet measure` changed.
std::string changes_text(const std::vector<io::Change>& changes, const Style& style);

} // namespace tercet
