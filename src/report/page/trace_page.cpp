#include "report/page/trace_page.hpp"

#include "deploy/estimates.hpp"
#include "model/digest.hpp"
#include "model/wording.hpp"
#include "report/page/assets.hpp"
#include "report/page/markup.hpp"
#include "report/page/page_template.hpp"
#include "report/text/trace_text.hpp"

#include <algorithm>
#include <sstream>

namespace tercet::page {
namespace {

void add_differences(Markup& page, const Trace& trace) {
  const std::vector<Difference> differences = largest_differences(trace, telling_run(trace), 8);
  if (differences.empty()) {
    return;
  }
  page.add(R"(<section><h2>Largest differences</h2><table class="traced differences">)");
  page.add("<tr><th>Copy or hop</th><th>Planned</th><th>Measured</th><th>Difference</th>"
           "<th>Start, against the plan</th></tr>");
  for (const auto& [what, times] : differences) {
    page.line("<tr><td>{}</td><td>{}</td><td>{}</td><td><b>{}</b></td><td>{}</td></tr>",
              escaped(what), format_time(times.planned_finish - times.planned_start),
              format_time(times.finish - times.start), signed_time(times.excess()),
              signed_time(times.start - times.planned_start));
  }
  page.add("</table></section>");
}

std::string preformatted(const std::string& text) {
  std::string markup;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    markup += escaped(line) + '\n';
  }
  return markup.empty() ? "" : R"(<pre class="traced">)" + markup + "</pre>";
}

void add_failures(Markup& page, const Trace& trace) {
  constexpr std::size_t most_shown = 20;
  std::vector<std::string> items;
  if (!trace.reason.empty()) {
    items.push_back("<b>What ended the run</b>" + preformatted(trace.reason));
  }
  for (const TracedCopy& copy : trace.schedule) {
    const bool was_saved = trace.runs[copy.run - 1].latency.has_value();
    if (copy.outcome == Completion::failed && was_saved && items.size() < most_shown) {
      items.push_back(fmt::format("{}<b>{}</b> on {} {}. The other copy’s output was used.{}",
                                  trace.runs.size() > 1 ? fmt::format("Run {}: ", copy.run) : "",
                                  escaped(traced_name(copy.task, copy.copy)), escaped(copy.core),
                                  escaped(copy.cause), preformatted(copy.error_output)));
    }
  }
  if (!items.empty()) {
    page.line(R"(<section><h2>Failures</h2><ul class="reasons"><li>{}</li></ul></section>)",
              join_with(items, "</li><li>"));
  }
}

void add_latencies(Markup& page, const Trace& trace) {
  std::vector<double> latencies;
  for (const TracedRun& run : trace.runs) {
    if (run.latency) {
      latencies.push_back(*run.latency);
    }
  }
  if (latencies.size() < 2) {
    return;
  }
  std::ranges::sort(latencies);
  page.add(R"(<section><h2>Latency over the runs</h2><table class="traced">)");
  page.add("<tr><th>Completed</th><th>Planned</th><th>Least</th><th>Median</th><th>Greatest</th>"
           "</tr>");
  page.line("<tr><td>{}</td><td>{}</td><td>{}</td><td>{}</td><td>{}</td></tr></table></section>",
            count_of(latencies.size(), "run"), format_time(trace.planned.latency.value_or(0)),
            format_time(latencies.front()), format_time(deploy::median_of(latencies)),
            format_time(latencies.back()));
}

std::string trace_facts(const Problem& problem, const Trace& trace) {
  return join_with(
      {fmt::format("{} on {}.", count_of(problem.tasks.size(), "task"),
                   count_of(problem.devices.size(), "device")),
       trace.is_rehearsal ? "This was a rehearsal, with every device on one machine and no link "
                            "slowed to its bandwidth."
                          : "",
       is_stale(problem, trace.planned) ? "The problem has changed since this run." : ""},
      " ");
}

} // namespace

std::string trace_page(const Problem& problem, const Trace& trace) {
  Markup page;
  add_failures(page, trace);
  page.line(R"(<section><h2>Planned and measured{}</h2>{}</section>)",
            trace.runs.size() > 1 ? fmt::format(", in run {}", telling_run(trace)) : "",
            trace_section(problem, trace));
  add_differences(page, trace);
  add_latencies(page, trace);

  constexpr std::array<std::string_view, 3> tones{"optimal", "infeasible", "unknown"};
  const std::string verdict = trace_verdict(trace);
  const std::size_t colon = verdict.find(':') + 1;
  return fill_page({{"title", escaped(problem.name.empty() ? "Trace" : problem.name)},
                    {"status", std::string(tones.at(static_cast<std::size_t>(trace.outcome)))},
                    {"verdict", fmt::format("<b>{}</b>{}", verdict.substr(0, colon),
                                            escaped(verdict.substr(colon)))},
                    {"facts", trace_facts(problem, trace)},
                    {"styles", std::string(assets::trace_css)},
                    {"trace", page.text()}});
}

} // namespace tercet::page
