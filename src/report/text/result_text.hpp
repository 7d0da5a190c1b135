#pragma once

#include "report/terminal/style.hpp"

#include <tercet/problem.hpp>
#include <tercet/result.hpp>

#include <string>

namespace tercet {

/// A result for people: the verdict, the figures, the copies, a Gantt chart, the devices' use and
/// any notes.
std::string result_text(const Problem& problem, const Result& result, const Style& style);

} // namespace tercet
