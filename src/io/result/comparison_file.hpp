#pragma once

#include "study/compare.hpp"

#include <string>

namespace tercet {

std::string to_json(const Comparison& comparison);

/// One row a run, with two columns for each device of any problem.
std::string to_csv(const Comparison& comparison);

} // namespace tercet
