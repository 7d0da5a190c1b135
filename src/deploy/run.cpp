#include "deploy/run.hpp"

#include "deploy/commands.hpp"
#include "deploy/engine.hpp"
#include "deploy/output_names.hpp"
#include "deploy/script.hpp"
#include "deploy/tracer.hpp"
#include "model/digest.hpp"
#include "model/wording.hpp"
#include "study/checked_schedule.hpp"

#include <tercet/error.hpp>

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>

namespace tercet::deploy {
namespace {

/// With the figures that a schedule written by hand may leave out.
Result completed_plan(const CheckedSchedule& checked, Result plan) {
  const Model& model = checked.model();
  plan.latency = checked.latency();
  plan.schedule.clear();
  for (const CheckedSchedule::Run& copy : checked.copies()) {
    plan.schedule.push_back({model.task(copy.task).id, copy.copy, model.device(copy.device).id,
                             model.core_name(copy.core), copy.start, copy.finish,
                             model.level_name(copy.seat)});
  }
  return plan;
}

/// A task that takes no time may have no command, and then only joins its parents.
void require_commands(const Model& model, const Script& script) {
  std::vector<Mistake> mistakes;
  for (const Step& step : script.steps) {
    const Task& task = model.task(step.task);
    const Device& device = model.device(step.device);
    if (step.run == 0 && !step.is_hop() && step.occupies &&
        command_on(task, device, step.core).empty() && mistakes.size() < 10) {
      mistakes.push_back({.place = "task " + in_quotes(task.id),
                          .cause = fmt::format("has no command for {}, where the plan puts it",
                                               in_quotes(group_or_device(device, step.core)))});
    }
  }
  if (!mistakes.empty()) {
    throw InputError(std::move(mistakes));
  }
}

io::Node copy_step_document(const Model& model, const Script& script, const Step& step,
                            std::optional<double> timeout) {
  const Task& task = model.task(step.task);
  io::Node node = launch_document(task, step.copy, model.device(step.device), step.core, step.level,
                                  timeout.value_or(10 + 10 * (step.finish - step.start)));
  io::Node inputs = io::Node::table();
  for (const auto& [parent, sources] : step.inputs) {
    inputs.set(model.task(parent).id, sources);
  }
  const double shift = script.shift(step.run);
  node.set("inputs", std::move(inputs));
  node.set("copies", step.copies);
  node.set("release", shift + task.release);
  node.set("planned_start", shift + step.start);
  node.set("planned_finish", shift + step.finish);
  return node;
}

io::Node steps_document(const Model& model, const Script& script, std::optional<double> timeout) {
  io::Node steps = io::Node::list();
  for (const Step& step : script.steps) {
    io::Node node = step.is_hop() ? io::Node::table({{"device", step.link->from},
                                                     {"to", step.link->to},
                                                     {"source", step.source},
                                                     {"most", step.most_bytes}})
                                  : copy_step_document(model, script, step, timeout);
    node.set("id", steps.items().size());
    node.set("round", script.is_periodic() ? 0 : step.run);
    node.set("after", step.after);
    if (step.behind >= 0) {
      node.set("behind", io::Node::list({step.behind}));
    }
    steps.add(std::move(node));
  }
  return steps;
}

void prepare_folder(const std::string& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (!error && access(folder.c_str(), W_OK) != 0) {
    error.assign(errno, std::generic_category());
  }
  if (error) {
    throw InputError(
        fmt::format("--outputs: cannot write in {}: {}", printable(folder), error.message()));
  }
}

/// With several runs, each has a folder under "runs", and the last one's outputs are on top too.
io::Node outputs_document(const Model& model, const Script& script, const std::string& folder) {
  const bool has_many_runs = script.steps.back().run > 0;
  std::vector<std::string> exits;
  std::map<int, std::size_t> place;
  for (int task = 0; task < model.task_count(); ++task) {
    if (model.is_exit(task)) {
      place[task] = exits.size();
      exits.push_back(model.task(task).id);
    }
  }
  const std::vector<std::string> names =
      has_many_runs ? output_names(exits, {"runs"}) : output_names(exits);
  io::Node outputs = io::Node::list();
  for (const Step& step : script.steps) {
    if (!step.is_hop() && step.copy == Copy::primary && model.is_exit(step.task)) {
      const std::string& name = names[place[step.task]];
      io::Node paths = io::Node::list();
      if (has_many_runs) {
        paths.add(fmt::format("{}/runs/{}/{}", folder, step.run + 1, name));
      }
      paths.add(fmt::format("{}/{}", folder, name));
      outputs.add(io::Node::table({{"steps", step.copies}, {"paths", paths}}));
    }
  }
  return outputs;
}

} // namespace

Trace run(const Problem& problem, const Result& plan, const std::string& outputs_folder,
          const Options& options) {
  if (is_stale(problem, plan)) {
    throw InputError("the plan is stale: it was made for another problem, or for this one before "
                     "it changed; solve it again");
  }
  const CheckedSchedule checked(Model(problem), plan);
  const Model& model = checked.model();
  const Script script = make_script(checked, options.runs.value_or(1));
  require_commands(model, script);
  io::Node outputs = io::Node::list();
  if (!outputs_folder.empty()) {
    prepare_folder(outputs_folder);
    outputs = outputs_document(model, script, outputs_folder);
  }

  Tracer tracer(model, script);
  Job job{.content = io::Node::table({{"kind", "run"},
                                      {"steps", steps_document(model, script, options.timeout)},
                                      {"outputs", std::move(outputs)}}),
          .on_message = [&](const io::Node& message) { tracer.hear(message); },
          .progress = [&] { return tracer.progress(); }};
  for (const Step& step : script.steps) {
    job.devices.insert(model.device(step.device).id);
  }
  Trace trace = tracer.finish(perform(std::move(job), problem, options), options.on_warning);
  trace.is_rehearsal = options.cluster.scheduler.empty();
  trace.planned = completed_plan(checked, plan);
  return trace;
}

} // namespace tercet::deploy
