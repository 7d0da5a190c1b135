#pragma once

#include "model/model.hpp"
#include "report/terminal/style.hpp"

#include <tercet/result.hpp>

#include <string>

namespace tercet {

/// One line for each core in use and each medium, no wider than the style allows, then lines for
/// releases, tasks' deadlines, the period and the worst case. Every copy and hop marks at least one
/// column, however short it is.
std::string text_gantt(const Model& model, const Result& result, const Style& style);

} // namespace tercet
