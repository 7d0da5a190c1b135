#pragma once

#include "report/terminal/style.hpp"
#include "study/compare.hpp"

#include <string>

namespace tercet {

/// For each problem, a table of figures and one of gains and copies; then each method's means.
std::string comparison_text(const Comparison& comparison, const Style& style);

} // namespace tercet
