#include "report/text/result_text.hpp"

#include "model/model.hpp"
#include "model/names.hpp"
#include "model/wording.hpp"
#include "report/findings/notes.hpp"
#include "report/findings/objective_text.hpp"
#include "report/findings/operation_text.hpp"
#include "report/findings/verdict.hpp"
#include "report/terminal/table.hpp"
#include "report/terminal/text_layout.hpp"
#include "report/text/devices_text.hpp"
#include "report/text/text_gantt.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>

namespace tercet {
namespace {

std::string reliability_from_log(double log_reliability) {
  return format_reliability(-std::expm1(log_reliability));
}

std::string verdict_paragraph(const Result& result, const Style& style) {
  static constexpr std::array<Tone, 4> tones{Tone::good, Tone::caution, Tone::bad, Tone::caution};
  std::string text = paragraph(verdict_text(result), style.width);
  const std::size_t status_end = text.find(':');
  text = style.paint(text.substr(0, status_end), tones.at(static_cast<int>(result.status))) +
         text.substr(status_end);
  for (const std::string& reason : result.reasons) {
    text += paragraph(printable(reason), style.width, "  - ");
  }
  return text;
}

std::string figures_table(const Model& model, const Result& result, const Style& style) {
  Table table({{}, {}, {}, {}});
  const bool has_weights = !has_stated_rates(model.problem(), result);
  const auto add = [&](const char* name, const std::string& value, double weight,
                       const std::vector<std::string>& remarks) {
    table.add_row({name,
                   {value, Tone::strong},
                   {has_weights ? fmt::format("weight {:.2g}", weight) : "", Tone::faint},
                   {join_with(remarks, "; "), Tone::faint}});
  };
  const auto limit = [](double value, const std::string& text) {
    return std::isfinite(value) ? text : "";
  };
  const double log_reliability = result.log_reliability.value_or(0);
  add("Latency", format_time(result.latency.value_or(0)), result.weights.latency,
      {result.worst_latency ? format_time(*result.worst_latency) + " at worst" : "",
       limit(model.deadline(), "deadline " + format_time(model.deadline()))});
  add("Energy", format_energy(result.energy.value_or(0)), result.weights.energy,
      {limit(model.max_energy(),
             "at most " + format_energy_like(model.max_energy(), model.max_energy()))});
  add("Reliability", reliability_from_log(log_reliability), result.weights.reliability,
      {log_reliability < 0 ? format_failure_rate(-std::expm1(log_reliability)) : "",
       limit(model.min_log_reliability(),
             "at least " + reliability_from_log(model.min_log_reliability()))});
  table.add_row({"Objective",
                 fmt::format("{:.6f}", result.objective.value_or(0)),
                 {result.bound ? fmt::format("bound {:.6f}", *result.bound) : "", Tone::faint},
                 {"lower is better", Tone::faint}});
  return table.render(style);
}

std::string copies_table(const Model& model, const Result& result, const Style& style) {
  std::vector<ScheduledCopy> copies = result.schedule;
  std::ranges::stable_sort(copies, {}, &ScheduledCopy::start);
  std::unordered_map<std::string_view, std::string> windows;
  for (const Task& task : model.problem().tasks) {
    if (task.release > 0 || task.deadline) {
      windows[task.id] = join_with({task.release > 0 ? "release " + format_time(task.release) : "",
                                    task.deadline ? "deadline " + format_time(*task.deadline) : ""},
                                   ", ");
    }
  }
  const bool has_levels =
      std::ranges::any_of(copies, [](const ScheduledCopy& copy) { return !copy.level.empty(); });
  Table table({{"Task"},
               {"Copy"},
               {"Core"},
               {has_levels ? "Level" : ""},
               {"Start", Align::right},
               {"Finish", Align::right},
               {"Takes", Align::right},
               {}});
  for (const ScheduledCopy& copy : copies) {
    const Tone tone = copy.copy == Copy::replica ? Tone::replica : Tone::plain;
    const auto window = windows.find(copy.task);
    table.add_row({copy.task,
                   {std::string(name_of(copy.copy)), tone},
                   copy.core,
                   copy.level,
                   format_time(copy.start),
                   format_time(copy.finish),
                   format_time(copy.finish - copy.start),
                   {window == windows.end() ? "" : window->second, Tone::faint}});
  }
  return table.render(style);
}

/// Nothing for an empty text.
std::string sentence(const std::string& text, const Style& style, std::string_view margin = {}) {
  return text.empty() ? "" : paragraph(printable(text) + ".", style.width, margin);
}

std::string notes_paragraphs(const Model& model, const Result& result, const Style& style) {
  std::string text;
  for (const std::string& note : notes_on(model.problem(), result)) {
    text += sentence(note, style, "Note: ");
  }
  return text;
}

} // namespace

std::string result_text(const Problem& problem, const Result& result, const Style& style) {
  std::string verdict = verdict_paragraph(result, style);
  if (result.schedule.empty()) {
    return verdict;
  }
  const Model model(problem, result.duplication, result.limits);
  return join_with({verdict + sentence(promise_text(model, result), style),
                    figures_table(model, result, style) +
                        sentence(exchange_rates_text(result), style, "Exchange     ") +
                        sentence(period_text(model, result), style, "Period       "),
                    copies_table(model, result, style), text_gantt(model, result, style),
                    devices_text(model, result, style), notes_paragraphs(model, result, style)},
                   "\n");
}

} // namespace tercet
