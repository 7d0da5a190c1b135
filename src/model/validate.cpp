#include "model/validate.hpp"

#include "model/size_limits.hpp"
#include "model/validation/capabilities.hpp"
#include "model/validation/platform.hpp"
#include "model/validation/workflow.hpp"

#include <tercet/check.hpp>
#include <tercet/error.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace tercet {
namespace validation {
namespace {

void check_sizes(const Problem& problem, FlawList& flaws) {
  std::size_t cores = 0;
  std::size_t cores_at_levels = 0;
  std::size_t arcs = 0;
  for (const Device& device : problem.devices) {
    cores += device.cores.size();
    cores_at_levels += device.cores.size() * std::max<std::size_t>(device.levels.size(), 1);
  }
  for (const Task& task : problem.tasks) {
    arcs += task.after.size();
  }
  flaws.need_at_most("tasks", problem.tasks.size(), size_limits::tasks, "tasks");
  flaws.need_at_most("tasks", arcs, size_limits::arcs, "arcs");
  flaws.need_at_most("devices", problem.devices.size(), size_limits::devices, "devices");
  flaws.need_at_most("devices", cores, size_limits::cores, "cores");
  if (flaws.is_empty()) {
    flaws.need_at_most("tasks", problem.tasks.size() * cores_at_levels,
                       size_limits::task_core_pairs,
                       cores_at_levels == cores
                           ? "pairs of a task and a core"
                           : "pairs of a task and a core, counting a core once for each level");
  }
}

void check(const Limits& limits, FlawList& flaws) {
  flaws.need_budget("deadline", limits.deadline.value_or(0));
  flaws.need_budget("max_energy", limits.max_energy.value_or(0));
  flaws.need_probability("min_reliability", limits.min_reliability.value_or(0));
  flaws.need_amount("overruns", limits.overruns.value_or(0));
  flaws.need_amount("overrun", limits.overrun.value_or(0));
  if (const double period = limits.period.value_or(unlimited); period != unlimited) {
    flaws.need_divisor("period", period);
    if (limits.overruns.value_or(0) > 0) {
      flaws.add("overruns", "a period and overruns cannot be planned for together; set overruns "
                            "to 0, or the period to inf");
    }
  }
}

void check(const Weights& weights, FlawList& flaws) {
  flaws.need_amount("weights", weights.latency, "latency");
  flaws.need_amount("weights", weights.energy, "energy");
  flaws.need_amount("weights", weights.reliability, "reliability");
  if (weights == Weights{0, 0, 0}) {
    flaws.add("weights", "all weights are zero; give at least one objective a weight");
  }
}

void check(const Rates& rates, FlawList& flaws) {
  flaws.need_divisor("rates", rates.latency.value_or(1), "latency");
  flaws.need_divisor("rates", rates.energy.value_or(1), "energy");
  flaws.need_divisor("rates", rates.failure.value_or(1), "failure");
  if (rates == Rates{}) {
    flaws.add("rates", "give an amount of latency, energy or failure");
  } else if (rates.failure.value_or(0) > 1) {
    flaws.add("rates",
              fmt::format("failure is a probability, so at most 1, not {}", *rates.failure),
              "failure");
  }
}

void check_range(std::string_view name, const std::optional<Range>& range, FlawList& flaws) {
  if (range && !(std::isfinite(range->high - range->low) && range->low <= range->high)) {
    flaws.add("ranges",
              fmt::format("{} needs two finite numbers, the lower first, not [{}, {}]", name,
                          range->low, range->high),
              name);
  }
}

void check_whole(const Problem& problem, FlawList& flaws) {
  flaws.look_at(Part::problem);
  if (problem.tasks.empty()) {
    flaws.add("tasks", "the problem has no tasks");
  }
  if (problem.devices.empty()) {
    flaws.add("devices", "the problem has no devices");
  }
  check(problem.limits, flaws);
  flaws.need_amount("deadline", problem.critical_path_factor.value_or(1), "critical_path_factor");
  check(problem.weights, flaws);
  check_range("latency", problem.ranges.latency, flaws);
  check_range("energy", problem.ranges.energy, flaws);
  check_range("log_reliability", problem.ranges.log_reliability, flaws);
  if (problem.rates) {
    check(*problem.rates, flaws);
  }
}

template <class Value> std::vector<Flaw> flaws_of(const Value& value) {
  FlawList flaws;
  check(value, flaws);
  return flaws.take();
}

} // namespace
} // namespace validation

std::vector<Flaw> find_flaws(const Problem& problem) {
  validation::FlawList flaws(&problem);
  validation::check_sizes(problem, flaws);
  if (flaws.is_empty()) {
    check_workflow(problem, check_platform(problem, flaws), flaws);
    check_capabilities(problem, flaws);
    validation::check_whole(problem, flaws);
  }
  return flaws.take();
}

std::vector<Flaw> find_flaws(const Limits& limits) { return validation::flaws_of(limits); }
std::vector<Flaw> find_flaws(const Weights& weights) { return validation::flaws_of(weights); }
std::vector<Flaw> find_flaws(const Rates& rates) { return validation::flaws_of(rates); }

bool is_unmeasured(const Task& task) {
  const auto* times = std::get_if<1>(&task.time);
  return times != nullptr && times->empty() && task.command != TaskCommand();
}

Problem with_stand_in_times(Problem problem) {
  for (Task& task : problem.tasks) {
    if (is_unmeasured(task)) {
      task.time = 0.0;
    }
  }
  return problem;
}

void throw_if_any(const std::vector<Flaw>& flaws) {
  if (flaws.empty()) {
    return;
  }
  std::vector<Mistake> mistakes;
  mistakes.reserve(flaws.size());
  for (const Flaw& flaw : flaws) {
    mistakes.push_back({.place = flaw.place, .cause = flaw.cause});
  }
  throw InputError(std::move(mistakes));
}

void validate(const Problem& problem) { throw_if_any(find_flaws(problem)); }

std::string core_name(const Device& device, int number) {
  return device.id + '.' + std::to_string(number + 1);
}

std::string group_name(const Device& device, const std::string& group) {
  return device.id + '.' + group;
}

} // namespace tercet
