#include "deploy/trials.hpp"

#include "deploy/commands.hpp"
#include "model/model.hpp"
#include "model/validate.hpp"
#include "model/wording.hpp"

#include <tercet/error.hpp>

#include <algorithm>
#include <cmath>
#include <set>

namespace tercet::deploy {
namespace {

bool has_entry(const PerCore& values, const std::string& name) {
  const auto* table = std::get_if<1>(&values);
  return table != nullptr && table->contains(name);
}

Level level_to_measure(const Device& device) {
  const auto distance = [](const Level& level) { return std::abs(std::log(level.speed)); };
  return device.levels.empty() ? Level() : *std::ranges::min_element(device.levels, {}, distance);
}

void add_trials(const Model& model, int number, std::vector<Trial>& trials) {
  const Task& task = model.task(number);
  std::set<std::string> places;
  for (int core = 0; core < model.core_count(); ++core) {
    const int device_number = model.device_of(core);
    const Device& device = model.device(device_number);
    const int within = core - model.first_core(device_number);
    const std::string name = model.core_name(core);
    const std::string place = has_entry(task.time, name) ? name : group_or_device(device, within);
    if (model.can_run(number, core) && !command_on(task, device, within).empty() &&
        places.insert(place).second) {
      trials.push_back({.task = number,
                        .device = device_number,
                        .core = within,
                        .place = place,
                        .level = level_to_measure(device),
                        .stated_time = model.time(number, core)});
    }
  }
  if (places.empty()) {
    throw InputError("task " + in_quotes(task.id) +
                     " has a command for no device that its 'needs', 'only_on' and 'time' allow");
  }
}

/// Its children would get an empty file, and so be measured on the wrong input.
void refuse_input_without_command(const Model& model, const Trial& trial) {
  const Task& child = model.task(trial.task);
  for (const int arc : model.arcs_into(trial.task)) {
    const Task& parent = model.task(model.arcs()[arc].parent);
    if (parent.command == TaskCommand() && parent.output > 0 &&
        reads_input(child, model.device(trial.device), trial.core, parent)) {
      throw InputError("task " + in_quotes(child.id) + " reads the output of " +
                       in_quotes(parent.id) + ", which has no command to make it");
    }
  }
}

} // namespace

std::vector<Trial> plan_trials(const Problem& problem) {
  const Model model(with_stand_in_times(problem));
  std::vector<Trial> trials;
  for (const int task : model.topological_order()) {
    if (model.task(task).command != TaskCommand()) {
      add_trials(model, task, trials);
    }
  }
  if (trials.empty()) {
    throw InputError("no task has a 'command', so there is nothing to measure");
  }
  for (const Trial& trial : trials) {
    refuse_input_without_command(model, trial);
  }
  return trials;
}

} // namespace tercet::deploy
