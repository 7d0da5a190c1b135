#include "report/findings/verdict.hpp"

#include "model/wording.hpp"
#include "report/findings/objective_text.hpp"

#include <fmt/core.h>

#include <cmath>

namespace tercet {
namespace {

std::string optimal_verdict(const Result& result, const std::string& time) {
  constexpr double rounding = 1e-12;
  if (result.gap.value_or(0) <= rounding) {
    return fmt::format("Optimal: proved in {}.", time);
  }
  const std::string gap = gap_text(result);
  return gap.empty() ? fmt::format("Optimal: proved in {}, to a gap of {:.2g}.", time, *result.gap)
                     : fmt::format("Optimal: proved in {}; {}.", time, gap);
}

std::string feasible_verdict(const Result& result, const std::string& time) {
  if (result.method == Method::external) {
    return "Feasible: the schedule was made elsewhere; a better one may exist.";
  }
  if (result.method == Method::heft) {
    return fmt::format("Feasible: found by HEFT in {}; a better schedule may exist. {}", time,
                       about_heft);
  }
  std::string gap = gap_text(result);
  if (gap.empty()) {
    gap = result.gap ? fmt::format("the gap to the bound is {:.2g}", *result.gap)
                     : "no bound is known";
  }
  return fmt::format("Feasible: not proved optimal in {}; {}.", time, gap);
}

/// Where the result has reasons, they say what to do.
std::string unknown_verdict(const Result& result, const std::string& time) {
  const bool has_advice = !result.reasons.empty();
  if (result.method == Method::external) {
    return "Unknown: no valid schedule was given, which proves nothing.";
  }
  if (result.method == Method::heft) {
    return fmt::format("Unknown: HEFT found no schedule, which proves nothing.{}",
                       has_advice ? "" : " Try the exact method.");
  }
  return fmt::format("Unknown: no schedule found and nothing proved in {}.{}", time,
                     has_advice ? "" : " Allow more time with --time-limit.");
}

} // namespace

std::string verdict_text(const Result& result) {
  const std::string time = format_time(result.seconds, 2);
  switch (result.status) {
  case Status::optimal:
    return optimal_verdict(result, time);
  case Status::feasible:
    return feasible_verdict(result, time);
  case Status::infeasible:
    return fmt::format("Infeasible: no schedule meets every limit, as proved in {}.", time);
  case Status::unknown:
    break;
  }
  return unknown_verdict(result, time);
}

std::string figures_text(const Result& result) {
  std::string text;
  if (result.latency) {
    text += ", latency " + format_time(*result.latency);
  }
  if (result.worst_latency) {
    text += ", at worst " + format_time(*result.worst_latency);
  }
  if (result.energy) {
    text += ", energy " + format_energy(*result.energy);
  }
  if (result.log_reliability) {
    text += ", reliability " + format_reliability(-std::expm1(*result.log_reliability));
  }
  return text.erase(0, 2);
}

std::string unproved_ranges_warning(const Result& result) {
  if (result.unproved_ranges.empty()) {
    return {};
  }
  return fmt::format("the time ran out before the range of {} was proved, so the objective is "
                     "scaled by an estimate",
                     join_words(result.unproved_ranges));
}

} // namespace tercet
