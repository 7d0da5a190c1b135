#include "report/text/check_text.hpp"

#include "model/names.hpp"
#include "model/wording.hpp"
#include "report/findings/verdict.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tercet {

std::string valid_problem_text(const Problem& problem, const Style& style) {
  std::size_t arcs = 0;
  for (const Task& task : problem.tasks) {
    arcs += task.after.size();
  }
  std::size_t cores = 0;
  for (const Device& device : problem.devices) {
    cores += device.cores.size();
  }
  return fmt::format("{}: the problem has {} and {}, on {} with {}.\n",
                     style.paint("Valid", Tone::good), count_of(problem.tasks.size(), "task"),
                     count_of(arcs, "arc"), count_of(problem.devices.size(), "device"),
                     count_of(cores, "core"));
}

std::string check_text(const Result& result, const std::vector<Violation>& violations,
                       const Style& style) {
  if (violations.empty()) {
    return fmt::format("{}: the schedule keeps every rule ({}, objective {:.6f}).\n",
                       style.paint("Valid", Tone::good), figures_text(result),
                       result.objective.value_or(0));
  }
  std::string text = fmt::format("{}: {}.\n", style.paint("Invalid", Tone::bad),
                                 count_of(violations.size(), "violation"));
  for (const Violation& violation : violations) {
    std::string rule(name_of(violation.rule));
    std::ranges::replace(rule, '_', ' ');
    text +=
        fmt::format("  {}: {}\n", style.paint(rule, Tone::strong), printable(violation.message));
  }
  return text;
}

std::string recorded_rules_note(const Result& result, std::optional<Duplication> duplication,
                                const Limits& overrides) {
  const Limits& limits = result.limits;
  std::string flags;
  if (!duplication && result.duplication != Duplication::selective) {
    flags += fmt::format(" --duplication {}", name_of(result.duplication));
  }
  if (limits.deadline && !overrides.deadline) {
    flags += fmt::format(" --deadline {}", *limits.deadline);
  }
  if (limits.max_energy && !overrides.max_energy) {
    flags += fmt::format(" --max-energy {}", *limits.max_energy);
  }
  if (limits.min_reliability && !overrides.min_reliability) {
    flags += fmt::format(" --min-reliability {}", *limits.min_reliability);
  }
  if (limits.period && !overrides.period) {
    flags += fmt::format(" --period {}", *limits.period);
  }
  if (limits.overruns && !overrides.overruns) {
    flags += " --overruns " +
             (limits.overruns == all_overruns ? "all" : std::to_string(*limits.overruns));
  }
  if (limits.overrun && !overrides.overrun) {
    flags += fmt::format(" --overrun {:g}%", 100 * *limits.overrun);
  }
  return flags.empty() ? "" : fmt::format("checking with{}, as the result records", flags);
}

} // namespace tercet
