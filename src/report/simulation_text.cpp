#include "report/simulation_text.hpp"

#include "model/wording.hpp"
#include "report/table.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tercet {
namespace {

std::string count_of_runs(std::int64_t count) {
  return with_commas(count) + (count == 1 ? " run" : " runs");
}

std::string simulated_figures_table(const Simulation& simulation, const Style& style) {
  const auto reliability = [](double value) { return format_reliability(1 - value); };
  const auto [low, high] = simulation.confidence_interval;
  Table table({{""}, {""}});
  table.add_row({"reliability",
                 {fmt::format("{} (95% interval {} to {})", reliability(simulation.reliability),
                              reliability(low), reliability(high)),
                  Tone::strong}});
  table.add_row(
      {"by the model", fmt::format("{} ({})", reliability(simulation.model_reliability),
                                   format_failure_rate(1 - simulation.model_reliability))});
  table.add_row({"failed", count_of_runs(simulation.failures)});
  table.add_row({"saved by a replica", count_of_runs(simulation.saves)});
  if (simulation.jitter == 0) {
    table.add_row({"latency", format_time(simulation.latency.planned)});
  } else if (simulation.deadline) {
    table.add_row({"missed the deadline",
                   {fmt::format("{:.3g}% of runs ended after {}", 100 * simulation.missed_deadlines,
                                format_time(*simulation.deadline)),
                    simulation.missed_deadlines > 0 ? Tone::caution : Tone::plain}});
  }
  return table.render(style);
}

std::string latency_spread_table(const LatencySpread& latency, const Style& style) {
  std::vector<Table::Column> columns{{""}};
  std::vector<Table::Cell> cells{"latency"};
  for (const auto& [title, seconds] : {std::pair{"planned", latency.planned},
                                       {"least", latency.min},
                                       {"median", latency.p50},
                                       {"90%", latency.p90},
                                       {"95%", latency.p95},
                                       {"99%", latency.p99},
                                       {"greatest", latency.max}}) {
    columns.push_back({title, Align::right});
    cells.emplace_back(format_time(seconds));
  }
  Table table(std::move(columns));
  table.add_row(std::move(cells));
  return table.render(style);
}

std::string failing_tasks_table(const Simulation& simulation, const Style& style) {
  constexpr int most_shown = 10;
  Table table({{"task"},
               {"failures", Align::right},
               {"expected", Align::right},
               {"saved by its replica", Align::right}});
  int count = 0;
  for (const TaskFaults& task : simulation.tasks) {
    if (task.failures + task.saves > 0 && ++count <= most_shown) {
      table.add_row(
          {task.task, with_commas(task.failures),
           fmt::format("{:.1f}", task.model_failure * static_cast<double>(simulation.runs)),
           with_commas(task.saves)});
    }
  }
  if (count == 0) {
    return {};
  }
  return "\n" + table.render(style) +
         (count > most_shown
              ? fmt::format("and {} more; --json lists them all\n", count - most_shown)
              : "");
}

} // namespace

std::string simulation_text(const Simulation& simulation, const Style& style) {
  const bool has_jitter = simulation.jitter > 0;
  std::string text = fmt::format(
      "{} with seed {}{}.\n\n", count_of_runs(simulation.runs), simulation.seed,
      has_jitter ? fmt::format(", and times that vary by up to {:g}%", 100 * simulation.jitter)
                 : "");
  text += simulated_figures_table(simulation, style);
  if (has_jitter) {
    text += "\n" + latency_spread_table(simulation.latency, style);
  }
  return text + failing_tasks_table(simulation, style);
}

} // namespace tercet
