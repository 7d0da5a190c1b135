#include "solve/propagators/timetable.hpp"

namespace tercet::propagators {

using search::at_least;
using search::at_most;

void Timetable::add(Machine machine) {
  // Largest first, so that explanations name few jobs.
  std::ranges::stable_sort(machine.jobs, std::greater<>(), &Job::amount);
  for (const Job& job : machine.jobs) {
    for (const Var var : {-job.start, job.end, job.present.var()}) {
      watch(var, static_cast<int>(machines_.size()), job.present);
    }
  }
  machines_.push_back(std::move(machine));
}

bool Timetable::filter(int constraint) {
  const Machine& machine = machines_[constraint];
  parts_.clear();
  moments_.clear();
  double total = machine.jobs.front().amount;
  for (const Job& job : machine.jobs) {
    if (trail().holds(job.present) && trail().high(job.start) < trail().low(job.end)) {
      parts_.push_back({trail().high(job.start), trail().low(job.end), &job});
      moments_.insert(moments_.end(), {parts_.back().start, parts_.back().end});
      total += job.amount;
    }
  }
  spend(30 + 3 * std::ssize(machine.jobs));
  if (total <= machine.capacity) {
    return true;
  }
  std::ranges::sort(moments_);
  moments_.erase(std::unique(moments_.begin(), moments_.end()), moments_.end());
  spend(std::ssize(moments_) * (15 + 2 * std::ssize(parts_)));
  for (std::size_t at = 0; at + 1 < moments_.size(); ++at) {
    running_.clear();
    double height = 0;
    for (const Part& part : parts_) {
      if (part.start <= moments_[at] && moments_[at] < part.end) {
        running_.push_back(&part);
        height += part.job->amount;
      }
    }
    if (height > machine.capacity) {
      const Value middle = (moments_[at] + moments_[at + 1] - 1) >> 1U;
      explain_height(machine.capacity, 0, middle, middle + 1);
      return imply(search::never, why_);
    }
    if (!keep_out(machine, moments_[at], moments_[at + 1], height)) {
      return false;
    }
  }
  return true;
}

bool Timetable::keep_out(const Machine& machine, Value from, Value until, double height) {
  for (const Job& job : machine.jobs) {
    if (height + job.amount <= machine.capacity) {
      break;
    }
    spend(5);
    const Value earliest_end = trail().low(job.end);
    const Value latest_start = trail().high(job.start);
    const bool ends_after = earliest_end > from && trail().low(job.start) < until;
    const bool starts_before = latest_start < until && trail().high(job.end) > from;
    if ((!ends_after && !starts_before) || trail().fails(job.present) ||
        std::ranges::find(running_, &job, &Part::job) != running_.end()) {
      continue;
    }
    Literal implied;
    if (ends_after && starts_before) {
      const Value moment = std::max(from, std::min(latest_start, earliest_end - 1));
      const Value last = std::max(moment, latest_start);
      explain_height(machine.capacity, job.amount, moment, last + 1);
      why_.insert(why_.end(), {at_least(job.end, moment + 1), at_most(job.start, last)});
      implied = ~job.present;
    } else if (!trail().holds(job.present)) {
      continue;
    } else if (ends_after) {
      const Value moment = std::min(until, earliest_end) - 1;
      explain_height(machine.capacity, job.amount, moment, until);
      why_.insert(why_.end(), {at_least(job.end, moment + 1), job.present});
      implied = at_least(job.start, until);
    } else {
      const Value moment = std::max(from, latest_start);
      explain_height(machine.capacity, job.amount, from, moment + 1);
      why_.insert(why_.end(), {at_most(job.start, moment), job.present});
      implied = at_most(job.end, from);
    }
    if (!imply(implied, why_)) {
      return false;
    }
  }
  return true;
}

void Timetable::explain_height(double capacity, double amount, Value from, Value until) {
  why_.clear();
  double height = 0;
  for (const Part* part : running_) {
    why_.insert(why_.end(), {part->job->present, at_most(part->job->start, from),
                             at_least(part->job->end, until)});
    height += part->job->amount;
    if (height + amount > capacity) {
      break;
    }
  }
  spend(20 + 5 * std::ssize(why_));
}

} // namespace tercet::propagators
