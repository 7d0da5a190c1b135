#include "study/simulate/time_counter.hpp"

#include "model/tolerance.hpp"

#include <algorithm>
#include <numeric>

namespace tercet {

TimeCounter::TimeCounter(const CheckedSchedule& plan, const Replay& replay)
    : plan_(plan), model_(plan.model()), stretch_(replay.greatest_stretch()),
      planned_energy_(plan.figures().energy - plan.figures().idle_energy +
                      idle_energy_at(plan.latency())),
      missed_by_task_(model_.task_count()) {
  for_each_copy(plan.schedule(), [&](CopyId id) {
    const int seat = plan.schedule().seat(id);
    const double length = model_.time(id.task, seat);
    copies_.push_back({id.task, replay.step_of(id), length,
                       length > 0 ? model_.energy(id.task, seat) / length : 0,
                       model_.task(id.task).deadline.value_or(unlimited)});
  });
}

double TimeCounter::idle_energy_at(double latency) const {
  return model_.idle_power() * model_.idle_time(latency);
}

void TimeCounter::add(const Replay::Run& run) {
  double latency = 0;
  double extra_energy = 0;
  int last_missed = -1;
  for (const TimedCopy& copy : copies_) {
    latency = std::max(latency, run.ends[copy.step]);
    extra_energy += copy.power * (run.lengths[copy.step] - copy.length);
    if (copy.task != last_missed && run.ends[copy.step] > model_.latest_end(copy.task)) {
      ++missed_by_task_[copy.task];
      last_missed = copy.task;
    }
  }
  extra_energy += idle_energy_at(latency) - idle_energy_at(plan_.latency());

  constexpr std::size_t most_kept = 10'000'000;
  if (sample_.size() < most_kept) {
    sample_.push_back(latency);
  }
  ++count_;
  missed_ += latency <= model_.latest_end() ? 0 : 1;
  missed_by_a_task_ += last_missed < 0 ? 0 : 1;
  over_worst_ += fits(latency, plan_.figures().latency) ? 0 : 1;
  extra_latency_ += latency - plan_.latency();
  extent_ = {std::min(extent_.low, latency), std::max(extent_.high, latency)};
  extra_energy_ += extra_energy;
  most_extra_energy_ = std::max(most_extra_energy_, extra_energy);
}

Backlog TimeCounter::backlog() const {
  const std::ptrdiff_t half = (std::ssize(sample_) + 1) / 2;
  const auto mean_from = [&](auto first) {
    return std::accumulate(first, first + half, 0.0) / static_cast<double>(half);
  };
  const double late = mean_from(sample_.end() - half);
  return {.period = model_.period(),
          .early_latency = mean_from(sample_.begin()),
          .late_latency = late,
          .builds_up = late > stretch_ * plan_.latency() + model_.period()};
}

void TimeCounter::summarize(Simulation& simulation) {
  if (model_.has_period()) {
    simulation.backlog = backlog(); // Before the percentiles reorder the sample.
  }
  simulation.latency = {.planned = plan_.latency(),
                        .mean = plan_.latency() + extra_latency_ / count_,
                        .min = extent_.low,
                        .p50 = percentile(50),
                        .p90 = percentile(90),
                        .p95 = percentile(95),
                        .p99 = percentile(99),
                        .max = extent_.high};
  simulation.energy = {.planned = planned_energy_,
                       .mean = planned_energy_ + extra_energy_ / count_,
                       .max = planned_energy_ + most_extra_energy_};
  if (model_.deadline() != unlimited) {
    simulation.deadline = model_.deadline();
  }
  simulation.missed_deadlines = missed_ / count_;
  simulation.missed_task_deadlines = missed_by_a_task_ / count_;
  for (const TimedCopy& copy : copies_) {
    if (copy.deadline != unlimited) {
      simulation.tasks[copy.task].deadline = copy.deadline;
      simulation.tasks[copy.task].missed_deadlines = missed_by_task_[copy.task] / count_;
    }
  }
  if (model_.overruns() > 0) {
    simulation.worst_latency = plan_.figures().latency;
    simulation.over_worst_latency = over_worst_ / count_;
  }
}

double TimeCounter::percentile(std::ptrdiff_t percent) {
  const auto at = sample_.begin() + (std::ssize(sample_) * percent - 1) / 100;
  std::ranges::nth_element(sample_, at);
  return *at;
}

} // namespace tercet
