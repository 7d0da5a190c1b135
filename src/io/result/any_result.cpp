#include "io/result/any_result.hpp"

#include "io/result/solution.hpp"
#include "io/text/files.hpp"

#include <tercet/error.hpp>
#include <tercet/io.hpp>

namespace tercet::io {

Result load_any_result(const Problem& problem, const std::string& path,
                       const SolveOptions& options) {
  const std::string text = read_file(path);
  if (is_solver_solution(text)) {
    return read_solution(problem, text, input_name(path), options);
  }
  if (options.weights || options.rates || options.normalize) {
    throw InputError(
        "a result states its own weights and ranges; --weights, --rates and --normalize are for "
        "another solver's answer");
  }
  return parse_result(text, input_name(path));
}

} // namespace tercet::io
