#pragma once

#include "model/model.hpp"
#include "report/terminal/style.hpp"

#include <tercet/result.hpp>

#include <string>

namespace tercet {

/// Each device's energy, battery life, memory and storage: one table, or two where one is too wide.
/// A column that would say nothing is left out.
std::string devices_text(const Model& model, const Result& result, const Style& style);

} // namespace tercet
