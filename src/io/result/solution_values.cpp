#include "io/result/solution_values.hpp"

#include "io/result/solution.hpp"
#include "io/text/units.hpp"
#include "model/wording.hpp"

#include <tercet/error.hpp>

#include <algorithm>
#include <cmath>

// A line that gives a value looks like this:
//   Gurobi, HiGHS     name value
//   CBC               [**] index name value cost
//   HiGHS, as a table index [status] lower upper value [dual] type name

namespace tercet::io {
namespace {

using SolutionWords = std::vector<std::string_view>;

constexpr std::string_view cbc_verdict_end = " - objective value";

SolutionWords split_solution(std::string_view text, std::string_view separators) {
  SolutionWords words;
  for (std::size_t start = text.find_first_not_of(separators); start != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(separators, start);
    words.push_back(text.substr(start, end - start));
    start = text.find_first_not_of(separators, end);
  }
  return words;
}

std::string_view first_solution_line(std::string_view text) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  text.remove_prefix(text.starts_with(byte_order_mark) ? byte_order_mark.size() : 0);
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t\r\n")));
  return text.substr(0, text.find_first_of("\r\n"));
}

bool is_schedule_variable(std::string_view word) {
  return word.starts_with("x(") || word.starts_with("t(") || word == time_unit_variable;
}

/// CBC writes values even where it has found no solution.
void require_cbc_success(std::string_view text, const std::string& name) {
  const std::string_view line = first_solution_line(text);
  const std::string_view verdict = line.substr(0, line.find(cbc_verdict_end));
  const auto says = [&](std::string_view word) {
    return verdict.find(word) != std::string_view::npos;
  };
  if (verdict.size() < line.size() && (says("nfeasible") || says("no integer solution"))) {
    throw InputError({{name, 1, {}, "holds no solution: the solver says " + in_quotes(verdict)}});
  }
}

std::string_view value_word(const SolutionWords& words, SolutionWords::const_iterator variable) {
  if (variable + 1 != words.end()) {
    return *(variable + 1);
  }
  constexpr std::size_t place_of_value = 3;
  SolutionWords numbers = words;
  std::erase_if(numbers, [](std::string_view word) {
    return !read_quantity(word, Quantity::number).fault.empty();
  });
  return numbers.size() > place_of_value ? numbers[place_of_value] : "";
}

} // namespace

bool is_solver_solution(std::string_view text) {
  const std::string_view line = first_solution_line(text);
  return line.starts_with("# Objective value") || line.starts_with("# Solution for model") ||
         line == "Model status" || line == "Columns" || is_schedule_variable(line) ||
         (!line.starts_with('{') && line.find(cbc_verdict_end) != std::string_view::npos);
}

std::vector<SolutionValue> solution_values(std::string_view text, const std::string& name) {
  require_cbc_success(text, name);
  text = text.substr(0, text.find("# Dual solution values"));
  std::vector<SolutionValue> values;
  for (int line = 1; !text.empty(); ++line) {
    const std::size_t end = std::min(text.find('\n'), text.size() - 1) + 1;
    const SolutionWords words = split_solution(text.substr(0, end), " \t\r\n");
    text.remove_prefix(end);
    const auto variable = std::ranges::find_if(words, is_schedule_variable);
    if (variable == words.end() || words.front().starts_with('#')) {
      continue;
    }
    const Reading reading = read_quantity(value_word(words, variable), Quantity::number);
    if (!reading.fault.empty() || !std::isfinite(reading.value)) {
      throw InputError({{name, line, in_quotes(*variable), "expected a number as its value"}});
    }
    values.push_back({*variable, reading.value, line});
  }
  return values;
}

} // namespace tercet::io
