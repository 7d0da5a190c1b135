#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace tercet::io {

struct SolutionValue {
  std::string variable;
  double value = 0;
  int line = 0;
};

/// The values of x, t and the unit of time in a solver's solution file. Throws InputError if the
/// file says that it holds no solution, or if a value cannot be read.
std::vector<SolutionValue> solution_values(std::string_view text, const std::string& name);

} // namespace tercet::io
