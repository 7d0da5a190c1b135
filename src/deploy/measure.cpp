#include "deploy/measure.hpp"

#include "deploy/commands.hpp"
#include "deploy/estimates.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

// The engine's messages are
//   {"meter": DEVICE, "files": [...], "unreadable": [...], "watts": AT_REST}
//   {"trial": N, "record": {"status", "start", "finish", "size", "memory", "watts", "cause", ...}}
//   {"probe": N, "rates": [...], "latencies": [...]}

namespace tercet::deploy {
namespace {

std::vector<double> numbers_of(const io::Node& list) {
  std::vector<double> numbers(list.items().size());
  std::ranges::transform(list.items(), numbers.begin(), number_of);
  return numbers;
}

class Measurer {
public:
  Measurer(const Problem& problem, const Options& options)
      : problem_(problem), options_(options), runs_(options.runs.value_or(default_measured_runs)),
        trials_(plan_trials(problem)), resting_watts_(problem.devices.size()),
        probes_(options.cluster.scheduler.empty() ? 0 : problem.links.size()) {}

  Measurement run() {
    Job job{.content = io::Node::table({{"kind", "measure"}, {"runs", runs_}}),
            .on_message = [this](const io::Node& message) { hear(message); },
            .progress = [this] { return progress(); }};
    add_trials(job);
    io::Node& probes = job.content.set("probes", io::Node::list());
    for (const Link& link : std::span(problem_.links).first(probes_)) {
      probes.add(io::Node::list({link.from, link.to}));
      job.devices.insert({link.from, link.to});
    }
    const Ending ending = perform(std::move(job), problem_, options_);
    if (!failure_.empty()) {
      return {{Completion::failed, failure_}};
    }
    if (ending.outcome != Completion::completed) {
      return {ending};
    }
    note_what_is_kept();
    return {ending, estimated()};
  }

private:
  void add_trials(Job& job) const {
    std::map<std::string, std::size_t> numbers;
    for (const Task& task : problem_.tasks) {
      numbers.emplace(task.id, numbers.size());
    }
    io::Node& list = job.content.set("trials", io::Node::list());
    for (const Trial& trial : trials_) {
      const Task& task = problem_.tasks[trial.task];
      const Device& device = problem_.devices[trial.device];
      io::Node& node =
          list.add(launch_document(task, Copy::primary, device, trial.core, trial.level.id,
                                   options_.timeout.value_or(60 + 10 * trial.stated_time)));
      node.set("id", trial.task);
      io::Node& inputs = node.set("inputs", io::Node::table());
      for (const Dependency& parent : task.after) {
        inputs.set(parent.task, io::Node::list({numbers.at(parent.task)}));
      }
      job.devices.insert(device.id);
    }
  }

  [[nodiscard]] std::string current_name() const {
    if (done_ < trials_.size()) {
      const Trial& trial = trials_[done_];
      return printable(problem_.tasks[trial.task].id + " on " + trial.place);
    }
    const std::size_t link = done_ - trials_.size();
    return link < probes_
               ? printable("link " + problem_.links[link].from + " to " + problem_.links[link].to)
               : "clearing up";
  }

  [[nodiscard]] std::string progress() const {
    if (done_ >= trials_.size()) {
      return current_name();
    }
    return current_name() +
           (is_warm_ ? fmt::format(", run {} of {}", trials_[done_].seconds.size() + 1, runs_)
                     : ", warming up");
  }

  void complete_step(const std::string& figure) {
    options_.on_step(
        fmt::format("[{}/{}] {}: {}", done_ + 1, trials_.size() + probes_, current_name(), figure));
    ++done_;
    is_warm_ = false;
  }

  void hear(const io::Node& message) {
    if (!message["meter"].is_null()) {
      hear_meter(message);
    } else if (!message["trial"].is_null()) {
      hear_run(trials_.at(done_), message["record"]);
    } else if (!message["probe"].is_null()) {
      links_.push_back({numbers_of(message["rates"]), numbers_of(message["latencies"])});
      complete_step(format_bandwidth(median_of(links_.back().rates)));
    }
  }

  void hear_meter(const io::Node& message) {
    const std::string id(message["meter"].text());
    if (!message["watts"].is_null()) {
      std::vector<std::string> files;
      for (const io::Node& file : message["files"].items()) {
        files.push_back(printable(file.text()));
      }
      const double watts = number_of(message["watts"]);
      resting_watts_.at(std::ranges::find(problem_.devices, id, &Device::id) -
                        problem_.devices.begin()) = watts;
      options_.on_note(
          fmt::format("device {} draws {:.3g} W at rest, by {}; a task's power is what "
                      "it adds to that",
                      in_quotes(id), watts, join_words(files)));
      return;
    }
    unmetered_.push_back(in_quotes(id));
    if (const auto& files = message["unreadable"].items(); !files.empty()) {
      options_.on_note(fmt::format("the worker of device {} is not allowed to read {}",
                                   in_quotes(id), printable(files.front().text())));
    }
  }

  void hear_run(Trial& trial, const io::Node& record) {
    if (record["status"].text() != name_of(Completion::completed)) {
      failure_ = failure_text(
          "task " + in_quotes(problem_.tasks[trial.task].id), problem_.devices[trial.device].id,
          std::string(record["cause"].text()), std::string(record["errors"].text()));
      return;
    }
    trial.memory = std::max(trial.memory, number_of(record["memory"]));
    trial.outputs.push_back(number_of(record["size"]));
    if (!std::exchange(is_warm_, true)) {
      return;
    }
    trial.seconds.push_back(number_of(record["finish"]) - number_of(record["start"]));
    if (!record["watts"].is_null()) {
      trial.watts.push_back(number_of(record["watts"]));
    }
    if (std::ssize(trial.seconds) == runs_) {
      complete_step(format_time(median_of(trial.seconds), 3));
    }
  }

  void note_what_is_kept() const {
    if (!unmetered_.empty()) {
      options_.on_note(fmt::format("found no powercap or hwmon counters to read on {}, so the "
                                   "stated power is kept there",
                                   join_words(unmetered_)));
    }
    if (probes_ < problem_.links.size()) {
      options_.on_note(
          "a rehearsal measures no link, so the stated bandwidth and latency are kept");
    }
    if (runs_ == 1) {
      options_.on_note("one run shows no spread, so the stated overruns are kept");
    }
    for (const Task& task : problem_.tasks) {
      if (task.command == TaskCommand()) {
        options_.on_note("task " + in_quotes(task.id) + " has no command, so its figures are kept");
      }
    }
  }

  [[nodiscard]] Problem estimated() const {
    Problem measured = problem_;
    for (auto first = trials_.begin(); first != trials_.end();) {
      const auto last = std::find_if(first, trials_.end(),
                                     [&](const Trial& trial) { return trial.task != first->task; });
      estimate_task(measured.tasks[first->task], {first, last}, problem_, resting_watts_,
                    options_.on_warning);
      first = last;
    }
    if (probes_ > 0) {
      estimate_links(measured.links, links_, options_.on_warning);
    }
    return measured;
  }

  const Problem& problem_;
  const Options& options_;
  int runs_;
  std::vector<Trial> trials_;
  std::vector<std::optional<double>> resting_watts_;
  std::size_t probes_;
  std::vector<LinkSamples> links_;
  std::vector<std::string> unmetered_;
  std::size_t done_ = 0; ///< Trials, and then links.
  bool is_warm_ = false;
  std::string failure_;
};

} // namespace

Measurement measure(const Problem& problem, const Options& options) {
  return Measurer(problem, options).run();
}

} // namespace tercet::deploy
