#pragma once

#include <tercet/problem.hpp>
#include <tercet/result.hpp>

#include <string>
#include <vector>

namespace tercet {

/// Ways in which the schedule may not be what its user had in mind, each with its remedy.
std::vector<std::string> notes_on(const Problem& problem, const Result& result);

} // namespace tercet
