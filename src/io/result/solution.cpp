#include "io/result/solution.hpp"

#include "io/result/solution_values.hpp"
#include "model/rates.hpp"
#include "model/wording.hpp"
#include "schedule/left_shift.hpp"
#include "solve/make_result.hpp"
#include "solve/milp/etag.hpp"
#include "solve/milp/scope.hpp"
#include "solve/milp/time_scale.hpp"
#include "solve/ranges.hpp"

#include <tercet/error.hpp>

#include <fmt/core.h>

#include <cmath>
#include <optional>
#include <unordered_map>

namespace tercet::io {
namespace {

/// What solvers' tolerances can add up to: in a binary, and as a share of big-M in a start.
constexpr double solver_slack = 1e-4;

struct ChosenNode {
  int task = 0;
  int seat = 0;
  bool is_replica = false;
  double start = 0;
};

class SolutionReader {
public:
  /// Optional duplication has every node that any rule has, so the checker gets to judge replicas.
  SolutionReader(const Model& model, const std::string& name)
      : etag_(model.with_duplication(Duplication::optional)), name_(name),
        starts_(etag_.copies().size()), is_chosen_(etag_.nodes().size()) {
    for (const milp::Etag::Node& node : etag_.nodes()) {
      numbers_["x(" + node.label + ')'] = node.number;
    }
    for (int copy = 0; copy < std::ssize(etag_.copies()); ++copy) {
      numbers_["t(" + etag_.copies()[copy].label + ')'] = copy;
    }
  }

  std::vector<ChosenNode> read(std::string_view text) {
    for (const SolutionValue& value : solution_values(text, name_)) {
      take(value);
    }
    std::vector<ChosenNode> chosen;
    for (const milp::Etag::Node& node : etag_.nodes()) {
      if (is_chosen_[node.number]) {
        chosen.push_back({node.task, node.seat, node.is_replica, starts_[node.copy] * time_unit_});
      }
    }
    if (chosen.empty()) {
      throw InputError({{name_, 0, {}, "holds no solution: none of the x variables is 1"}});
    }
    return chosen;
  }

private:
  void take(const SolutionValue& given) {
    if (given.variable == time_unit_variable) {
      time_unit_ = given.value;
      return;
    }
    const auto found = numbers_.find(given.variable);
    if (found == numbers_.end()) {
      refuse(given, "is no variable of this problem's MILP; was it exported from another problem?");
    }
    if (given.variable.starts_with('t')) {
      starts_[found->second] = given.value;
      return;
    }
    const bool is_one = std::abs(given.value - 1) <= solver_slack;
    if (!is_one && std::abs(given.value) > solver_slack) {
      refuse(given, fmt::format("must be 0 or 1, not {}", given.value));
    }
    is_chosen_[found->second] = is_one;
  }

  [[noreturn]] void refuse(const SolutionValue& given, const std::string& cause) const {
    throw InputError({{name_, given.line, in_quotes(given.variable), cause}});
  }

  milp::Etag etag_;
  const std::string& name_;
  std::unordered_map<std::string, int> numbers_; ///< Of the node or the copy, by variable.
  std::vector<double> starts_;
  std::vector<bool> is_chosen_;
  double time_unit_ = 1;
};

/// Nothing unless each task has one primary and at most one replica.
std::optional<Schedule> as_schedule(const Model& model, const std::vector<ChosenNode>& chosen) {
  Schedule schedule(model.task_count());
  int primaries = 0;
  for (const ChosenNode& node : chosen) {
    auto& [seats, start] = schedule[node.task];
    int& seat = node.is_replica ? seats.replica : seats.primary;
    if (seat != no_core) {
      return std::nullopt;
    }
    seat = node.seat;
    start[node.is_replica ? 1 : 0] = node.start;
    primaries += node.is_replica ? 0 : 1;
  }
  return primaries == model.task_count() ? std::optional(schedule) : std::nullopt;
}

std::optional<Schedule> with_exact_starts(const Model& model,
                                          const std::vector<ChosenNode>& chosen) {
  const std::optional<Schedule> given = as_schedule(model, chosen);
  if (!given) {
    return std::nullopt;
  }
  const milp::TimeScale scale = milp::time_scale(model, 0);
  const double slack = solver_slack * scale.big * scale.seconds_per_unit;
  Schedule exact = left_shifted(model, *given);
  for (const ChosenNode& node : chosen) {
    if (exact[node.task].start[node.is_replica ? 1 : 0] > node.start + slack) {
      return std::nullopt;
    }
  }
  return exact;
}

ScheduledCopy as_listed(const Model& model, const ChosenNode& node) {
  return {.task = model.task(node.task).id,
          .copy = node.is_replica ? Copy::replica : Copy::primary,
          .device = model.device(model.device_of(node.seat)).id,
          .core = model.core_name(node.seat),
          .start = node.start,
          .finish = node.start + model.time(node.task, node.seat),
          .level = model.level_name(node.seat)};
}

} // namespace

Result read_solution(const Problem& problem, std::string_view text, const std::string& name,
                     const SolveOptions& options) {
  const Model model(problem, options.duplication, options.limits);
  milp::require_in_scope(model);
  const std::vector<ChosenNode> chosen = SolutionReader(model, name).read(text);
  const auto [weights, ranges] = weighing_of(model, options);
  const Scaling scaling =
      ranges ? Scaling{*ranges} : find_ranges(model, options.normalize, Control(options));
  Result result = make_result(model, weights, scaling.ranges,
                              {.schedule = with_exact_starts(model, chosen)}, options.gap);
  if (result.schedule.empty()) {
    result.status = Status::feasible;
    for (const ChosenNode& node : chosen) {
      result.schedule.push_back(as_listed(model, node));
    }
  }
  result.method = Method::milp;
  result.unproved_ranges = scaling.unproved;
  result.limits = options.limits;
  return result;
}

} // namespace tercet::io
