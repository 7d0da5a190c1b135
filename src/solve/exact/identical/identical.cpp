#include "solve/exact/identical/identical.hpp"

#include "solve/exact/identical/portfolio.hpp"
#include "solve/exact/identical/ticks.hpp"

#include <algorithm>

namespace tercet {
namespace identical {
namespace {

/// The schedule's primaries in the same order, on processors numbered by first use.
Plan to_plan(const Model& model, const TaskGraph& graph, const Schedule& schedule) {
  std::vector<int> order = graph.order;
  std::ranges::stable_sort(order, {}, [&](int task) { return schedule[task].start[0]; });
  std::vector<int> processor_of(model.core_count(), none);
  int used = 0;
  Plan plan;
  for (const Assignment& assignment : schedule.tasks) {
    int& processor = processor_of[assignment.seats.primary];
    processor = processor == none ? used++ : processor;
    plan.processor.push_back(processor);
  }
  std::vector<Ticks> free;
  left_shift(graph, order, plan, free);
  return plan;
}

/// The plan's processors and order, left-shifted with the model's own times; and its latency.
std::pair<Schedule, double> to_schedule(const Model& model, const TaskGraph& graph,
                                        const Plan& plan) {
  Schedule schedule(model.task_count());
  std::vector<double> finish(model.task_count());
  std::vector<double> free(graph.processors);
  for (const int task : sorted_by(graph, plan.start)) {
    const int core = plan.processor[task];
    const double time = model.time(task, core);
    double start = time > 0 ? free[core] : 0;
    for (const int number : model.arcs_into(task)) {
      const Arc& arc = model.arcs()[number];
      const bool is_local = plan.processor[arc.parent] == core;
      start = std::max(start, finish[arc.parent] + (is_local ? 0 : transfer_time(model, arc)));
    }
    schedule[task] = {.seats = {core, no_core}, .start = {start, 0}};
    finish[task] = start + time;
    if (time > 0) {
      free[core] = finish[task];
    }
  }
  return {std::move(schedule), std::ranges::max(finish)};
}

/// The objective, which here depends on latency alone, at a latency of 0.
double fixed_cost(const Model& model, const Objective& objective) {
  Figures figures;
  for (int task = 0; task < model.task_count(); ++task) {
    figures.energy += model.energy(task, 0);
    figures.log_reliability += model.log_reliability(task, 0);
  }
  return objective(figures);
}

} // namespace
} // namespace identical

Outcome solve_identical(const Model& model, const Objective& objective, const Control& control,
                        std::optional<Schedule> start) {
  using namespace identical;
  TickedModel ticked = in_ticks(model);
  TaskGraph& graph = ticked.graph;
  const Ticks deadline = ticked.ticks_in(with_tolerance(model.deadline()));
  // A little under the gap, so that rounding cannot carry the result past it.
  const Ticks gap = objective.per_second > 0
                        ? ticked.ticks_in(0.999 * control.gap() / objective.per_second)
                        : never;
  Incumbent incumbent(graph, deadline, gap);
  if (start) {
    incumbent.offer(graph, to_plan(model, graph, *start));
  }

  const double fixed = fixed_cost(model, objective);
  const auto cost_at = [&](Ticks makespan) {
    return fixed + objective.per_second * ticked.tick * static_cast<double>(makespan);
  };
  const auto report = [&] {
    control.report(incumbent.meets_deadline() ? cost_at(incumbent.makespan()) : unlimited,
                   cost_at(incumbent.bound()));
  };
  if (!incumbent.is_settled()) {
    run_portfolio(graph, incumbent, control, report);
  }
  report();

  Outcome outcome{.schedule = std::move(start), .bound = cost_at(incumbent.bound())};
  if (incumbent.meets_deadline()) {
    auto [schedule, latency] = to_schedule(model, graph, incumbent.plan(graph));
    if (fits(latency, model.deadline())) {
      outcome.schedule = std::move(schedule);
      // A bound that falls short only by the rounding to ticks is met.
      if (fits(latency, ticked.tick * static_cast<double>(incumbent.bound()))) {
        outcome.bound = fixed + objective.per_second * latency;
      }
    }
  } else if (incumbent.bound() > deadline && !outcome.schedule) {
    outcome.bound = unlimited;
  }
  return outcome;
}

} // namespace tercet
