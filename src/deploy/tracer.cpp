#include "deploy/tracer.hpp"

#include "deploy/commands.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tercet::deploy {

Tracer::Tracer(const Model& model, const Script& script)
    : model_(model), script_(script), records_(script.steps.size()),
      copies_(script.steps.size() - std::ranges::count_if(script.steps, &Step::is_hop)) {}

void Tracer::hear(const io::Node& message) {
  if (!message["began"].is_null()) {
    run_starts_.push_back(number_of(message["at"]));
  } else if (const io::Node& record = message["record"]; !record.is_null()) {
    const auto step = static_cast<std::size_t>(number_of(record["step"]));
    records_.at(step) = record;
    copies_ended_ += script_.steps[step].is_hop() ? 0 : 1;
  }
}

std::string Tracer::progress() const {
  return fmt::format("{} of {} copies have run", copies_ended_, copies_);
}

Trace Tracer::finish(const Ending& ending, const Options::Listener& warn) const {
  Trace trace{.outcome = ending.outcome, .reason = ending.reason};
  for (int number = 0; number < std::ssize(records_); ++number) {
    const Step& step = script_.steps[number];
    if (records_[number].is_null()) {
      continue;
    }
    if (!step.is_hop()) {
      trace.schedule.push_back(traced_copy(number));
    } else if (outcome_of(number) == Completion::completed) {
      trace.hops.push_back({step.run + 1, model_.task(step.task).id, step.copy, step.link->from,
                            step.link->to, number_of(records_[number]["size"]), times_of(number)});
    }
  }
  const auto run_and_start = [](const auto& row) { return std::pair(row.run, row.times.start); };
  std::ranges::stable_sort(trace.schedule, {}, run_and_start);
  std::ranges::stable_sort(trace.hops, {}, run_and_start);
  add_runs(trace);
  judge_failures(trace, warn);
  return trace;
}

Completion Tracer::outcome_of(int step) const {
  return from_name<Completion>(records_[step]["status"].text()).value_or(Completion::stopped);
}

TracedTimes Tracer::times_of(int number) const {
  const Step& step = script_.steps[number];
  double start = number_of(records_[number]["start"]);
  const double finish = number_of(records_[number]["finish"]);
  if (step.behind >= 0) { // It was queued early, and sent once the hop before it had been.
    const double turn = number_of(records_[step.behind]["finish"]) - step.link->latency;
    start = std::min(finish, std::max(start, turn));
  }
  const double shift = script_.shift(step.run);
  return {start - shift, finish - shift, step.start, step.finish};
}

TracedCopy Tracer::traced_copy(int number) const {
  const Step& step = script_.steps[number];
  return {.run = step.run + 1,
          .task = model_.task(step.task).id,
          .copy = step.copy,
          .device = model_.device(step.device).id,
          .core = model_.core_name(model_.first_core(step.device) + step.core),
          .level = step.level,
          .times = times_of(number),
          .outcome = outcome_of(number),
          .cause = std::string(records_[number]["cause"].text()),
          .error_output = std::string(records_[number]["errors"].text())};
}

std::string Tracer::describe_failure(int number) const {
  const TracedCopy copy = traced_copy(number);
  const bool is_alone = script_.steps[number].copies.size() == 1;
  const std::string who = fmt::format(
      "{}{}task {}", script_.steps.back().run > 0 ? fmt::format("in run {}, ", copy.run) : "",
      is_alone ? "" : fmt::format("the {} of ", name_of(copy.copy)), in_quotes(copy.task));
  return failure_text(who, copy.device, copy.cause, copy.error_output);
}

void Tracer::add_runs(Trace& trace) const {
  const int begun = std::max(trace.schedule.empty() ? 0 : trace.schedule.back().run,
                             trace.hops.empty() ? 0 : trace.hops.back().run);
  for (int run = 0; run < begun; ++run) {
    trace.runs.push_back({script_.is_periodic() ? script_.shift(run) : run_starts_.at(run), 0.0});
  }
  const auto is_good = [&](int step) { return outcome_of(step) == Completion::completed; };
  for (int number = 0; number < std::ssize(records_); ++number) {
    const Step& step = script_.steps[number];
    if (step.is_hop() || step.run >= begun) {
      continue;
    }
    std::optional<double>& latency = trace.runs[step.run].latency;
    if (outcome_of(number) == Completion::stopped || std::ranges::none_of(step.copies, is_good)) {
      latency.reset();
    } else if (latency) {
      latency = std::max(*latency, times_of(number).finish);
    }
  }
  for (const TracedRun& run : trace.runs) {
    trace.latency = std::max(trace.latency, run.latency);
  }
}

void Tracer::judge_failures(Trace& trace, const Options::Listener& warn) const {
  constexpr int most_warnings = 10;
  const auto has_failed = [&](int step) { return outcome_of(step) == Completion::failed; };
  int saved = 0;
  for (int number = 0; number < std::ssize(records_); ++number) {
    const Step& step = script_.steps[number];
    if (step.is_hop() || !has_failed(number)) {
      continue;
    }
    if (std::ranges::all_of(step.copies, has_failed)) {
      trace.outcome = Completion::failed;
      trace.reason += (trace.reason.empty() ? "" : "\n") + describe_failure(number);
    } else if (++saved <= most_warnings) {
      warn(describe_failure(number));
    }
  }
  if (saved > most_warnings) {
    warn(fmt::format("{} more copies failed; the trace has them", saved - most_warnings));
  }
}

} // namespace tercet::deploy
