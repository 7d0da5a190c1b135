#include "report/text/trace_text.hpp"

#include "model/wording.hpp"
#include "report/terminal/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace tercet {
namespace {

std::string latency_against_plan(double latency, double planned) {
  std::string text =
      fmt::format("{}, against a planned {}", format_time(latency), format_time(planned));
  return planned > 0 ? text + fmt::format(" ({:+.1f}%)", 100 * (latency / planned - 1)) : text;
}

std::string traced_copies_table(const Trace& trace, int run, const Style& style) {
  Table table({{"task"},
               {"core"},
               {"start", Align::right},
               {"planned", Align::right},
               {"time", Align::right},
               {"planned", Align::right},
               {""}});
  for (const TracedCopy& copy : trace.schedule) {
    if (const TracedTimes& times = copy.times; copy.run == run) {
      const bool is_good = copy.outcome == Completion::completed;
      table.add_row({traced_name(copy.task, copy.copy),
                     copy.core,
                     format_time(times.start),
                     {format_time(times.planned_start), Tone::faint},
                     format_time(times.finish - times.start),
                     {format_time(times.planned_finish - times.planned_start), Tone::faint},
                     {std::string(is_good ? "" : name_of(copy.outcome)), Tone::bad}});
    }
  }
  return table.render(style);
}

} // namespace

std::string trace_verdict(const Trace& trace) {
  const auto count = [&](Completion outcome) -> std::size_t {
    return std::ranges::count(trace.schedule, outcome, &TracedCopy::outcome);
  };
  if (trace.outcome != Completion::completed) {
    const std::size_t done = count(Completion::completed);
    return fmt::format("{}: {} {} had completed.",
                       trace.outcome == Completion::failed ? "Failed" : "Stopped", done,
                       done == 1 ? "copy" : "copies");
  }
  std::string verdict = fmt::format(
      "Completed: {} {}.",
      trace.runs.size() > 1 ? fmt::format("the slowest of {} runs took", trace.runs.size())
                            : "the run took",
      latency_against_plan(trace.latency.value_or(0), trace.planned.latency.value_or(0)));
  if (const std::size_t failed = count(Completion::failed); failed > 0) {
    verdict += fmt::format(" Duplication saved it from {}.", count_of(failed, "failure"));
  }
  return verdict;
}

int telling_run(const Trace& trace) {
  const auto slowest = std::ranges::max_element(
      trace.runs, {}, [](const TracedRun& run) { return run.latency.value_or(unlimited); });
  return static_cast<int>(slowest - trace.runs.begin()) + 1;
}

std::vector<Difference> largest_differences(const Trace& trace, int run, std::size_t most) {
  std::vector<Difference> differences;
  for (const TracedCopy& copy : trace.schedule) {
    if (copy.run == run && copy.outcome == Completion::completed) {
      differences.push_back({traced_name(copy.task, copy.copy) + " on " + copy.core, copy.times});
    }
  }
  for (const TracedHop& hop : trace.hops) {
    if (hop.run == run) {
      differences.push_back({fmt::format("the output of {}, from {} to {}",
                                         traced_name(hop.task, hop.copy), hop.from, hop.to),
                             hop.times});
    }
  }
  std::ranges::stable_sort(differences, {},
                           [](const Difference& one) { return -std::abs(one.times.excess()); });
  differences.resize(std::min(most, differences.size()));
  return differences;
}

std::string traced_name(const std::string& task, Copy copy) {
  return copy == Copy::primary ? task : task + " (replica)";
}

std::string signed_time(double seconds) {
  return (seconds < 0 ? "-" : "+") + format_time(std::abs(seconds), 3);
}

std::string trace_text(const Trace& trace, const Style& style) {
  const std::string verdict = trace_verdict(trace);
  const std::size_t colon = verdict.find(':') + 1;
  std::string text = style.paint(verdict.substr(0, colon),
                                 trace.outcome == Completion::completed ? Tone::good : Tone::bad) +
                     verdict.substr(colon) + '\n';
  if (trace.schedule.empty()) {
    return text;
  }
  const int run = telling_run(trace);
  text += trace.runs.size() > 1 ? fmt::format("\nRun {}:\n", run) : "\n";
  text += traced_copies_table(trace, run, style);
  Table table({{"largest differences"}, {"in time", Align::right}});
  const std::vector<Difference> differences = largest_differences(trace, run, 3);
  for (const auto& [what, times] : differences) {
    table.add_row({what, signed_time(times.excess())});
  }
  return differences.empty() ? text : text + '\n' + table.render(style);
}

} // namespace tercet
