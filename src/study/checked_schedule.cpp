#include "study/checked_schedule.hpp"

#include "check/checker.hpp"
#include "model/wording.hpp"
#include "schedule/figures.hpp"

#include <tercet/error.hpp>

#include <algorithm>
#include <utility>

namespace tercet {
namespace {

void refuse_if_broken(const Model& model, const Result& result) {
  constexpr std::size_t most_shown = 10;
  if (result.schedule.empty()) {
    throw InputError("the result holds no schedule");
  }
  const std::vector<Violation> violations = find_violations(model, result);
  if (violations.empty()) {
    return;
  }
  std::vector<Mistake> mistakes;
  for (std::size_t index = 0; index < std::min(most_shown, violations.size()); ++index) {
    mistakes.push_back({.place = "the result fails the check", .cause = violations[index].message});
  }
  if (violations.size() > most_shown) {
    mistakes.push_back({.cause = "and " + count_of(violations.size() - most_shown, "more fault")});
  }
  throw InputError(std::move(mistakes));
}

} // namespace

CheckedSchedule::CheckedSchedule(const Model& model, const Result& result)
    : model_(model.with_duplication(result.duplication).with_limits(result.limits)),
      schedule_(model.task_count()) {
  refuse_if_broken(model_, result);
  order_copies(checking::list_copies(model_, result).copies);
  find_inputs();
  for (const Run& run : copies_) {
    Assignment& assignment = schedule_[run.task];
    (run.copy == Copy::primary ? assignment.seats.primary : assignment.seats.replica) = run.core;
    assignment.start[static_cast<int>(run.copy)] = run.start;
  }
  figures_ = figures_of(model_, schedule_);
}

double CheckedSchedule::failure(int task) const {
  const auto [primary, replica] = schedule_[task].seats;
  return model_.failure(task, primary) * (replica == no_core ? 1 : model_.failure(task, replica));
}

void CheckedSchedule::order_copies(const std::vector<std::vector<Run>>& by_task) {
  // Within the checker's tolerance a child may start before a very short parent does.
  std::vector<double> last_start(by_task.size());
  std::vector<std::pair<double, Run>> keyed;
  for (const int task : model_.topological_order()) {
    double earliest = 0;
    for (const int arc : model_.arcs_into(task)) {
      earliest = std::max(earliest, last_start[model_.arcs()[arc].parent]);
    }
    for (const Run& run : by_task[task]) {
      keyed.emplace_back(std::max(earliest, run.start), run);
      last_start[task] = std::max(last_start[task], keyed.back().first);
    }
  }
  std::ranges::stable_sort(keyed, {}, &std::pair<double, Run>::first);
  for (const auto& [start, run] : keyed) {
    copies_.push_back(run);
  }
}

void CheckedSchedule::find_inputs() {
  std::vector<std::vector<int>> copies_of(model_.task_count());
  inputs_.resize(copies_.size());
  for (int copy = 0; copy < copy_count(); ++copy) {
    const Run& run = copies_[copy];
    copies_of[run.task].push_back(copy);
    for (const int number : model_.arcs_into(run.task)) {
      const Arc& arc = model_.arcs()[number];
      for (const int sender : copies_of[arc.parent]) {
        const double rate = model_.routes().seconds_per_byte(copies_[sender].device, run.device);
        inputs_[copy].push_back({sender, arc.data, arc.data * rate});
      }
    }
  }
}

} // namespace tercet
