#include "solve/explain/explain.hpp"

#include "model/wording.hpp"
#include "solve/explain/causes.hpp"
#include "solve/explain/overload.hpp"
#include "solve/explain/sentences.hpp"

#include <tercet/error.hpp>

#include <algorithm>

namespace tercet {
namespace explain {
namespace {

std::vector<std::string> cause_sentences(const Causes& causes, bool with_remedies) {
  std::vector<std::string> sentences;
  for (const Cause& cause : causes.first) {
    sentences.push_back(cause.fact + (with_remedies ? "; " + cause.remedy : "") + ".");
  }
  if (causes.others > 0) {
    sentences.push_back("Not listed: " + count_of(causes.others, "more such cause") + ".");
  }
  return sentences;
}

/// An answer that was proved at once must not then keep the user waiting.
Control bounded(const Control& control) {
  constexpr double least_seconds = 2;
  constexpr double times_the_proof = 5;
  const double seconds = std::max(least_seconds, times_the_proof * control.seconds_used());
  return Control(
      {.time_limit = control.should_stop() ? 0 : std::min(seconds, control.seconds_left()),
       .threads = control.threads(),
       .should_stop = [&control] { return control.should_stop(); }});
}

} // namespace
} // namespace explain

std::vector<std::string> simple_causes(const Model& model) {
  return explain::cause_sentences(explain::find_causes(model), true);
}

std::vector<std::string> explain_infeasibility(const Model& model, const Control& control) {
  using namespace explain;
  const Causes causes = find_causes(model);
  if (!std::ranges::all_of(causes.first, &Cause::is_about_limits)) {
    return cause_sentences(causes, true);
  }
  const Control effort = bounded(control);
  const std::optional<std::string> overload =
      causes.first.empty() ? overload_sentence(model, effort.share(0.8)) : std::nullopt;
  // With many limits, the search for a smallest conflict would only say less, later.
  constexpr std::size_t many_limits = 30;
  const bool is_explained = overload && limits_of(model).size() > many_limits;
  const Conflict conflict =
      is_explained ? Conflict{{{Kind::period}}} : find_conflict(model, effort.share(0.5));
  const std::vector<Repair> repairs = find_repairs(model, conflict, effort);
  if (std::ranges::any_of(
          repairs, [](const Repair& one) { return one.changes.empty() && !one.duplication; })) {
    throw InternalError("a problem that was proved infeasible needs no repair");
  }

  std::vector<std::string> sentences = cause_sentences(causes, repairs.empty());
  if (overload) {
    sentences.push_back(*overload);
  }
  if ((causes.first.empty() && !is_explained) || (conflict.limits.empty() && causes.others == 0)) {
    sentences.push_back(conflict_sentence(model, conflict));
  }
  if (causes.first.empty() && !conflict.limits.empty()) {
    if (repairs.empty()) {
      sentences.emplace_back("No repair was found; lift some of these limits and solve again.");
    } else if (repairs.front().changes.size() > 1 && repairs.front().is_least) {
      sentences.emplace_back("Other limits conflict too, so the repair has several changes.");
    }
  }
  for (const Repair& repair : repairs) {
    sentences.push_back(repair_sentence(model, repair));
  }
  return sentences;
}

} // namespace tercet
