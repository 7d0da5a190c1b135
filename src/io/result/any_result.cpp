#include "io/result/any_result.hpp"

#include "io/result/front_document.hpp"
#include "io/result/solution.hpp"
#include "io/text/decoding.hpp"
#include "io/text/files.hpp"
#include "io/text/strings.hpp"

namespace tercet::io {

Result load_any_result(const Problem& problem, const std::string& path, const SolveOptions& options,
                       std::optional<int> point) {
  Findings findings(input_name(path));
  const std::string text = decode_text(read_file(path), findings);
  if (is_solver_solution(text)) {
    return read_solution(problem, text, input_name(path), options);
  }
  const auto holds = [&](std::string_view word) { return text.find(word) != std::string::npos; };
  if (!trim(text).empty() && !trim(text).starts_with('{') && !holds("schedule") &&
      !holds("tasks") && !holds("tercet")) {
    findings.fail(
        0,
        "this is neither a result nor a solution file of CBC, CPLEX, GLPK, Gurobi, HiGHS or SCIP");
  }
  return result_or_point(parse_document(text, input_name(path)), input_name(path), point);
}

} // namespace tercet::io
