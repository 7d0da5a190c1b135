#include "report/findings/notes.hpp"

#include "report/findings/objective_text.hpp"
#include "report/findings/traffic.hpp"

#include <algorithm>

namespace tercet {
namespace {

std::string idle_overruns_note(const Problem& problem, const Result& result) {
  const auto may_be_late = [](const auto& step) { return step.overrun > 0; };
  if (!result.worst_latency || result.worst_latency != result.latency ||
      std::ranges::any_of(problem.tasks, may_be_late) ||
      std::ranges::any_of(problem.links, may_be_late)) {
    return {};
  }
  return "no task or link has an 'overrun', so nothing can run late. Give them all one with, say, "
         "--overrun 30%";
}

std::string idle_share_note(const Result& result) {
  if (result.worst_latency || result.limits.overrun.value_or(0) == 0 || result.limits.overruns) {
    return {};
  }
  return "--overrun only says how late a task or transfer may be, and this schedule plans for none "
         "being late. Say how many may be with --overruns";
}

} // namespace

std::vector<std::string> notes_on(const Problem& problem, const Result& result) {
  if (result.schedule.empty()) {
    return {};
  }
  std::vector<std::string> notes{has_stated_rates(problem, result) ? "" : wide_range_note(result),
                                 crowded_link_note(problem, result),
                                 idle_overruns_note(problem, result), idle_share_note(result)};
  std::erase(notes, "");
  return notes;
}

} // namespace tercet
