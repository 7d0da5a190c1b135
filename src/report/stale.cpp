#include "report/stale.hpp"

#include "model/digest.hpp"

#include <algorithm>
#include <utility>

namespace tercet {

std::string stale_verdict(bool has_schedule) {
  return (has_schedule ? "Feasible: " : "Unknown: ") + std::string(stale_warning) + ".";
}

bool is_stale(const Problem& problem, const Front& front) {
  // The points of a front were all found for one problem.
  return !front.points.empty() && is_stale(problem, front.points.front());
}

Result without_proof(Result result) {
  result.status = result.schedule.empty() ? Status::unknown : Status::feasible;
  result.bound.reset();
  result.gap.reset();
  result.reasons.clear();
  return result;
}

Result carried_over(const Problem& problem, Result result) {
  if (std::ranges::all_of(problem.links, &std::string::empty, &Link::medium)) {
    result.transfers.clear();
  }
  return without_proof(std::move(result));
}

Result bare_schedule(const Problem& problem, Result result) {
  for (const auto figure : {&Result::objective, &Result::latency, &Result::worst_latency,
                            &Result::energy, &Result::reliability, &Result::log_reliability}) {
    (result.*figure).reset();
  }
  return carried_over(problem, std::move(result));
}

Front bare_schedules(const Problem& problem, Front front) {
  for (Result& point : front.points) {
    point = bare_schedule(problem, std::move(point));
  }
  front.status = front.points.empty() ? Status::unknown : Status::feasible;
  front.proved_tolerance.reset();
  return front;
}

} // namespace tercet
