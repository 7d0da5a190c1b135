#include "schedule/figures.hpp"

#include "model/tolerance.hpp"
#include "schedule/ledger.hpp"
#include "schedule/plan.hpp"

#include <algorithm>

namespace tercet {
namespace {

/// From 0, where the amount is no more than the most, to 1.
double excess_over(double most, double amount) {
  return amount <= most ? 0 : (amount - most) / amount;
}

} // namespace

std::vector<double> latest_finishes(const Model& model, const Schedule& schedule) {
  std::vector<double> finishes(model.task_count());
  const auto include = [&](CopyId id, double finish) {
    finishes[id.task] = std::max(finishes[id.task], finish);
  };
  if (model.overruns() == 0) {
    for_each_copy(schedule, [&](CopyId id) { include(id, schedule.finish(model, id)); });
  } else {
    const Plan plan(model, schedule);
    const std::vector<double> worst = plan.worst_ends(model.overruns());
    for_each_copy(schedule, [&](CopyId id) { include(id, worst[plan.step_of(id)]); });
  }
  return finishes;
}

Assessment assess(const Model& model, const Schedule& schedule) {
  return assess(model, schedule, working_energy(model, schedule));
}

Assessment assess(const Model& model, const Schedule& schedule, const std::vector<double>& energy) {
  Figures figures;
  double excess = 0;
  const std::vector<double> finishes = latest_finishes(model, schedule);
  for (int task = 0; task < model.task_count(); ++task) {
    const auto [primary, replica] = schedule[task].seats;
    figures.latency = std::max(figures.latency, finishes[task]);
    figures.log_reliability += model.log_reliability(task, primary, replica);
    excess += excess_over(model.latest_end(task), finishes[task]);
  }
  for (int device = 0; device < model.device_count(); ++device) {
    const double idle = idle_energy(model, device, figures.latency);
    figures.idle_energy += idle;
    figures.energy += energy[device] + idle;
    excess += excess_over(with_tolerance(model.device(device).energy), energy[device] + idle);
  }
  excess += excess_over(model.latest_end(), figures.latency) +
            excess_over(with_tolerance(model.max_energy()), figures.energy) +
            excess_over(with_tolerance(-model.min_log_reliability()), -figures.log_reliability);
  return {figures, excess};
}

std::optional<Schedule> better_of(const Model& model, const Objective& objective,
                                  std::optional<Schedule> first, std::optional<Schedule> second) {
  const bool is_second = second && (!first || objective(figures_of(model, *second)) <
                                                  objective(figures_of(model, *first)));
  return std::move(is_second ? second : first);
}

} // namespace tercet
