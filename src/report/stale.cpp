#include "report/stale.hpp"

#include "model/digest.hpp"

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

Front without_proof(Front front) {
  front.status = front.points.empty() ? Status::unknown : Status::feasible;
  front.proved_tolerance.reset();
  return front;
}

} // namespace tercet
