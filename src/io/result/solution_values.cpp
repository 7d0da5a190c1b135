#include "io/result/solution_values.hpp"

#include "io/result/solution.hpp"
#include "io/text/strings.hpp"
#include "io/text/units.hpp"
#include "model/wording.hpp"

#include <tercet/error.hpp>

#include <pugixml.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

// A line that gives a value looks like this:
//   Gurobi, HiGHS     name value
//   SCIP              name value (obj:cost)
//   GLPK              index name [*] value lower upper, with a line end after a long name
//   CPLEX             <variable name="name" value="value"/>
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

SolutionValue read_value(std::string_view variable, std::string_view word, int line,
                         const std::string& name) {
  const Reading reading = read_quantity(word, Quantity::number);
  if (!reading.fault.empty() || !std::isfinite(reading.value)) {
    throw InputError({{name, line, in_quotes(variable), "expected a number as its value"}});
  }
  return {std::string(variable), reading.value, line};
}

bool is_from_cplex(std::string_view text) {
  return first_solution_line(text).starts_with('<') &&
         text.find("<CPLEXSolution") != std::string_view::npos;
}

/// Of a pool of solutions, the first is the best.
std::vector<SolutionValue> cplex_values(std::string_view text, const std::string& name) {
  pugi::xml_document document;
  if (const pugi::xml_parse_result parsed = document.load_buffer(text.data(), text.size());
      !parsed) {
    throw InputError({{name,
                       line_at(text, parsed.offset),
                       {},
                       "not valid XML: " + to_lower(parsed.description())}});
  }
  const pugi::xml_node pool = document.child("CPLEXSolutions");
  const pugi::xml_node solution = (pool.empty() ? document.root() : pool).child("CPLEXSolution");
  std::vector<SolutionValue> values;
  for (const pugi::xml_node variable : solution.child("variables")) {
    if (const std::string_view id = variable.attribute("name").value(); is_schedule_variable(id)) {
      values.push_back(read_value(id, variable.attribute("value").value(), 0, name));
    }
  }
  return values;
}

bool is_from_glpk(std::string_view text) {
  const std::string_view line = first_solution_line(text);
  return line.starts_with("Problem:") || line.starts_with("c Problem:");
}

std::vector<SolutionValue> glpk_values(std::string_view text, const std::string& name) {
  if (first_solution_line(text).starts_with('c')) {
    throw InputError(
        {{name,
          1,
          {},
          "this form of GLPK's solution has no names; save it with glpsol -o, not -w"}});
  }
  std::vector<SolutionValue> values;
  std::string_view variable;
  for (Lines lines(text); lines.next();) {
    const std::string_view line = lines.text();
    if (line.starts_with("Status:") && !line.ends_with("OPTIMAL")) {
      throw InputError({{name,
                         lines.number(),
                         {},
                         "holds no solution: the solver says " +
                             in_quotes(trim(line.substr(line.find(':') + 1)))}});
    }
    for (const std::string_view word : split_solution(line, " *")) {
      if (is_schedule_variable(word)) {
        variable = word;
      } else if (!variable.empty()) {
        values.push_back(read_value(std::exchange(variable, {}), word, lines.number(), name));
      }
    }
  }
  return values;
}

} // namespace

bool is_solver_solution(std::string_view text) {
  const std::string_view line = first_solution_line(text);
  return line.starts_with("# Objective value") || line.starts_with("# Solution for model") ||
         line == "Model status" || line == "Columns" || is_schedule_variable(line) ||
         line.starts_with("solution status:") || line.starts_with("objective value:") ||
         is_from_glpk(text) || is_from_cplex(text) ||
         (!line.starts_with('{') && line.find(cbc_verdict_end) != std::string_view::npos);
}

std::vector<SolutionValue> solution_values(std::string_view text, const std::string& name) {
  if (is_from_cplex(text)) {
    return cplex_values(text, name);
  }
  if (is_from_glpk(text)) {
    return glpk_values(text, name);
  }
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
    values.push_back(read_value(*variable, value_word(words, variable), line, name));
  }
  return values;
}

} // namespace tercet::io
