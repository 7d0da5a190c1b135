#include <tercet/pareto.hpp>

#include "model/bounds.hpp"
#include "model/rates.hpp"
#include "solve/explain/explain.hpp"
#include "solve/make_result.hpp"
#include "study/pareto/search.hpp"

#include <tercet/error.hpp>

#include <algorithm>

namespace tercet {
namespace {

using front::Coverage;
using front::Point;

std::optional<double> proved_tolerance_of(const Coverage& coverage) {
  const double share = coverage.proved_tolerance();
  return share == unlimited || coverage.points().empty() ? std::nullopt : std::optional(share);
}

Ranges extent_of(const std::vector<Point>& points, const Objectives& objectives) {
  const auto extent = [&](bool is_chosen, int axis, double sign) -> std::optional<Range> {
    const auto value = [&](const Point& point) { return sign * point.costs[axis]; };
    const auto [least, greatest] = std::ranges::minmax_element(points, {}, value);
    return is_chosen ? std::optional(Range{value(*least), value(*greatest)}) : std::nullopt;
  };
  return {extent(objectives.latency, front::latency_axis, 1),
          extent(objectives.energy, front::energy_axis, 1),
          extent(objectives.reliability, front::reliability_axis, -1)};
}

std::size_t knee_of(const std::vector<Point>& points, const Coverage& coverage) {
  const auto squared_distance = [&](const Point& point) {
    double sum = 0;
    for (const int axis : coverage.axes()) {
      const double range = coverage.ranges()[axis];
      const double share = range > 0 ? (point.costs[axis] - coverage.best()[axis]) / range : 0;
      sum += share * share;
    }
    return sum;
  };
  return std::ranges::min_element(points, {}, squared_distance) - points.begin();
}

/// No probe looks for a schedule that is less than the least gain better than a point. Such a
/// schedule could still dominate a neighbour of that point, so the neighbour goes.
std::vector<Point> distinct_points(const Coverage& coverage) {
  std::vector<Point> points = coverage.points();
  for (std::size_t index = points.size(); index-- > 0;) {
    const auto matches = [&](const Point& other) {
      return &other != &points[index] && front::is_as_good(other.costs, points[index].costs,
                                                           coverage.axes(), front::least_gain);
    };
    if (std::ranges::any_of(points, matches)) {
      points.erase(points.begin() + static_cast<std::ptrdiff_t>(index));
    }
  }
  return points;
}

void add_points(const Model& model, const Coverage& coverage, const Limits& limits, Front& found) {
  std::vector<Point> points = distinct_points(coverage);
  const front::Axes& axes = coverage.axes();
  std::ranges::sort(points, {}, [&](const Point& point) {
    return std::pair(point.costs[axes[0]], point.costs[axes[1]]);
  });
  found.ranges = extent_of(points, found.objectives);
  found.knee = knee_of(points, coverage);
  const Weighing weighing = weighing_of(model);
  const Ranges ranges = bounds_ranges(model, weighing.ranges.value_or(model.problem().ranges));
  for (Point& point : points) {
    Result result = make_result(model, weighing.weights, ranges, {std::move(point.schedule)}, 0);
    result.limits = limits;
    require_feasible(model, result);
    found.points.push_back(std::move(result));
  }
}

} // namespace

Front pareto(const Problem& problem, const ParetoOptions& options) {
  if (front::axes_of(options.objectives).size() < 2) {
    throw InputError("a front needs two objectives, or all three");
  }
  if (!(options.tolerance >= 0 && options.tolerance < 1)) {
    throw InputError("the tolerance must be 0 or more, and less than 1, that is, than 100%");
  }
  Coverage coverage(front::axes_of(options.objectives), options.tolerance);
  SolveOptions settings{.duplication = options.duplication,
                        .limits = options.limits,
                        .time_limit = options.time_limit,
                        .threads = options.threads,
                        .should_stop = options.should_stop};
  if (options.on_progress) {
    settings.on_progress = [&](const Progress& progress) {
      options.on_progress(
          {coverage.points().size(), proved_tolerance_of(coverage), progress.seconds});
    };
  }
  const Control control(settings);
  const Model model(problem, options.duplication, options.limits);
  if (simple_causes(model).empty()) {
    front::search(model, control, coverage);
  } else {
    coverage.add(front::Proof{.bound = unlimited});
  }

  Front found{.objectives = options.objectives,
              .tolerance = options.tolerance,
              .proved_tolerance = proved_tolerance_of(coverage)};
  if (!coverage.points().empty()) {
    found.status = coverage.is_complete() ? Status::optimal : Status::feasible;
    add_points(model, coverage, options.limits, found);
  } else if (coverage.is_complete()) {
    found.status = Status::infeasible;
    found.reasons = explain_infeasibility(model, control);
  }
  found.seconds = control.seconds_used();
  return found;
}

} // namespace tercet
