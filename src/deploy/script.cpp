#include "deploy/script.hpp"

#include "deploy/commands.hpp"
#include "deploy/orders.hpp"

#include <tercet/error.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace tercet::deploy {
namespace {

constexpr std::size_t most_steps = 100'000;

/// Appends the hops of a transfer, and returns the last.
int add_hops(const Model& model, const CheckedSchedule::Shipment& transfer,
             std::vector<Step>& steps) {
  const std::vector<Link>& links = model.problem().links;
  const Step& receiver = steps[transfer.receivers.front()];
  const Task& parent = model.task(steps[transfer.sender].task);
  const bool is_whole =
      transfer.data == parent.output ||
      reads_input(model.task(receiver.task), model.device(receiver.device), receiver.core, parent);
  int source = transfer.sender;
  for (const CheckedSchedule::TimedHop& timed : transfer.hops) {
    const auto link = std::ranges::find_if(links, [&](const Link& other) {
      return other.from == model.device(timed.hop.from).id &&
             other.to == model.device(timed.hop.to).id;
    });
    steps.push_back({.task = steps[source].task,
                     .copy = steps[source].copy,
                     .device = timed.hop.from,
                     .start = timed.start,
                     .finish = timed.arrival,
                     .occupies = timed.sent > timed.start,
                     .after = {source},
                     .link = &*link,
                     .source = source,
                     .most_bytes = is_whole ? unlimited : transfer.data});
    source = static_cast<int>(steps.size()) - 1;
  }
  return source;
}

Step copy_step(const CheckedSchedule& plan, const CheckedSchedule::Run& copy) {
  Step step{.task = copy.task,
            .copy = copy.copy,
            .device = copy.device,
            .start = copy.start,
            .finish = copy.finish,
            .occupies = copy.finish > copy.start,
            .core = copy.core - plan.model().first_core(copy.device),
            .level = plan.model().level_name(copy.seat)};
  for (int twin = 0; twin < plan.schedule()[copy.task].seats.copy_count(); ++twin) {
    step.copies.push_back(plan.place_of({copy.task, twin}));
  }
  return step;
}

/// The copies and then the hops, ordered only by their data and the plan's `waits`.
std::vector<Step> steps_of_one_run(const CheckedSchedule& plan) {
  std::vector<Step> steps;
  for (const CheckedSchedule::Run& copy : plan.copies()) {
    steps.push_back(copy_step(plan, copy));
  }
  std::vector<int> arrivals;
  for (const CheckedSchedule::Shipment& transfer : plan.transfers()) {
    arrivals.push_back(add_hops(plan.model(), transfer, steps));
  }
  for (int copy = 0; copy < plan.copy_count(); ++copy) {
    for (const CheckedSchedule::Input& input : plan.inputs(copy)) {
      const bool is_local = input.transfer == CheckedSchedule::no_transfer;
      const int arrival = is_local ? input.sender : arrivals[input.transfer];
      std::vector<int>& sources = steps[copy].inputs[steps[arrival].task];
      sources.insert(steps[arrival].copy == Copy::primary ? sources.begin() : sources.end(),
                     arrival);
      steps[copy].after.push_back(arrival);
    }
  }
  for (const auto& [before, after] : plan.schedule().waits) {
    steps[plan.place_of(after)].after.push_back(plan.place_of(before));
  }
  return steps;
}

Step moved_to_run(Step step, int run, int steps_a_run) {
  const auto move_all = [&](std::vector<int>& steps) {
    for (int& other : steps) {
      other += run * steps_a_run;
    }
  };
  step.run = run;
  step.source += run * steps_a_run;
  move_all(step.after);
  move_all(step.copies);
  for (auto& [parent, sources] : step.inputs) {
    move_all(sources);
  }
  return step;
}

} // namespace

Script make_script(const CheckedSchedule& plan, int runs) {
  const Model& model = plan.model();
  const std::vector<Step> one_run = steps_of_one_run(plan);
  if (runs > 1 && one_run.size() * runs > most_steps) {
    throw InputError(fmt::format("--runs: a trace holds at most {} copies and hops, so this plan "
                                 "can have {} runs",
                                 most_steps,
                                 std::max<std::size_t>(1, most_steps / one_run.size())));
  }
  Script script{.period = model.period()};
  for (int run = 0; run < runs; ++run) {
    for (const Step& step : one_run) {
      script.steps.push_back(moved_to_run(step, run, static_cast<int>(one_run.size())));
    }
  }
  add_resource_orders(model, script);
  if (model.overruns() == 0) {
    add_room_orders(model, script); // A plan for overruns has its own, in `waits`.
  }
  return script;
}

} // namespace tercet::deploy
