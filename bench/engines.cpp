// Times the exact method's special engines against its general ones, on the files given.

#include "solve/solve.hpp"

#include <tercet/tercet.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <span>
#include <string_view>

namespace {

void measure(std::string_view name, const tercet::Parameters& parameters, std::span<char*> paths) {
  const tercet::SolveOptions options{.time_limit = 2, .threads = 1};
  constexpr double shortest_counted = 1e-3;
  int proved = 0;
  double log_sum = 0;
  for (const char* path : paths) {
    const tercet::Problem problem = tercet::load_problem(path);
    const tercet::Control control = tercet::Control(options).with_parameters(parameters);
    const tercet::Result result = tercet::solve(problem, options, control, nullptr);
    const bool is_proved =
        result.status == tercet::Status::optimal || result.status == tercet::Status::infeasible;
    proved += is_proved ? 1 : 0;
    log_sum +=
        std::log(is_proved ? std::max(result.seconds, shortest_counted) : options.time_limit);
  }
  const double mean = std::exp(log_sum / static_cast<double>(paths.size()));
  fmt::print("| {} | {} of {} | {:.2f} ms |\n", name, proved, paths.size(), 1e3 * mean);
}

} // namespace

int main(int count, char** arguments) try {
  const std::span paths(arguments + 1, count - 1);
  if (paths.empty() || std::string_view(paths[0]).starts_with('-')) {
    fmt::print("usage: bench/run engines PROBLEM...\n");
    return paths.empty() ? 2 : 0;
  }
  fmt::print("| Engines | Proved in 2 s | Geometric mean |\n|---|--:|--:|\n");
  measure("All", {}, paths);
  measure("Without the branch and bound", {.tree_share = 0}, paths);
  measure("Without those for identical processors", {.identical_share = 0}, paths);
} catch (const std::exception& error) {
  fmt::print(stderr, "error: {}\n", error.what());
  return 2;
}
