#pragma once

#include "report/terminal/style.hpp"
#include "study/inspect.hpp"

#include <string>

namespace tercet {

/// The sizes and critical paths, and a table of where each task can run.
std::string inspection_text(const Inspection& inspection, const Style& style);

} // namespace tercet
