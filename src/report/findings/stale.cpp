#include "report/findings/stale.hpp"

#include "model/digest.hpp"
#include "study/score/score.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace tercet {
namespace {

/// Each hop keeps its start, and so its turn, but arrives as the problem now has it.
void retime_hops(const Problem& problem, std::vector<Transfer>& transfers) {
  using Ends = std::pair<std::string_view, std::string_view>;
  std::map<Ends, const Link*> links;
  for (const Link& link : problem.links) {
    links.emplace(Ends(link.from, link.to), &link);
  }
  std::map<std::string_view, double> outputs;
  for (const Task& task : problem.tasks) {
    outputs.emplace(task.id, task.output);
  }
  std::map<Ends, double> sizes;
  for (const Task& task : problem.tasks) {
    for (const Dependency& arc : task.after) {
      sizes.emplace(Ends(arc.task, task.id), arc.data.value_or(outputs[arc.task]));
    }
  }
  for (Transfer& transfer : transfers) {
    if (const auto size = sizes.find({transfer.from_task, transfer.to_task}); size != sizes.end()) {
      transfer.data = size->second;
    }
    for (TransferHop& hop : transfer.hops) {
      if (const auto link = links.find({hop.from, hop.to}); link != links.end()) {
        hop.finish = hop.start + transfer.data / link->second->bandwidth + link->second->latency;
        transfer.finish = hop.finish;
      }
    }
  }
}

} // namespace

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
  } else {
    retime_hops(problem, result.transfers);
  }
  return without_proof(std::move(result));
}

Result bare_schedule(const Problem& problem, Result result) {
  return carried_over(problem, without_figures(std::move(result)));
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
