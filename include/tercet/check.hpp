#pragma once

#include <tercet/problem.hpp>
#include <tercet/result.hpp>

#include <string>
#include <vector>

namespace tercet {

enum class Rule {
  placement,          ///< A known task, on a core that can run it, for its time there.
  duplication,        ///< One primary, and a replica just where the duplication rule has one.
  reliability,        ///< A task's threshold, or the workflow's.
  precedence,         ///< Data from every copy of every parent has arrived.
  core_overlap,       ///< One copy at a time on a core.
  capability_overlap, ///< One copy at a time on a device's special capability.
  memory,
  storage,
  energy,   ///< A device's budget, or the workflow's.
  deadline, ///< Everything runs between time 0 and the deadline.
  figures,  ///< The figures that a result states are those of its schedule.
  route,    ///< Each hop of a transfer is listed, on its route, in order and for its time.
  medium,   ///< One hop at a time on a medium.
  level,    ///< A level that the device has, and only one where it is fixed.
  window,   ///< A task's release and its own deadline.
};

struct Violation {
  Rule rule = Rule::placement;
  std::string message; ///< Names the tasks and the amounts.
};

/// Throws InputError with every mistake in the problem, if it has any.
void validate(const Problem& problem);

/// Every rule that the result's schedule breaks, under the duplication rule and the limits that the
/// result records. Empty if the schedule is feasible.
std::vector<Violation> check(const Problem& problem, const Result& result);

/// Anyone's schedule as a full result, with the method `external` and no bound. It is `feasible`,
/// or else `unknown` with what `check` finds as its `reasons`. The weights and ranges are the
/// problem's, unless `given` has its own. Without times, each copy starts as early as it can.
Result score(const Problem& problem, const Result& given);

} // namespace tercet
