#include "report/text/simulation_text.hpp"

#include "model/wording.hpp"
#include "report/terminal/table.hpp"
#include "report/terminal/text_layout.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tercet {
namespace {

std::string count_of_runs(std::int64_t count) {
  return with_commas(count) + (count == 1 ? " run" : " runs");
}

bool times_vary(const Simulation& simulation) {
  return simulation.jitter > 0 || simulation.overruns > 0;
}

void add_missed_limits(const Simulation& simulation, Table& table) {
  const auto add = [&](const std::string& title, double share, double limit) {
    table.add_row({title,
                   {fmt::format("{:.3g}% of runs ended after {}", 100 * share, format_time(limit)),
                    share > 0 ? Tone::caution : Tone::plain}});
  };
  if (simulation.deadline) {
    add("missed the deadline", simulation.missed_deadlines, *simulation.deadline);
  }
  if (simulation.worst_latency) {
    add("passed the worst case", simulation.over_worst_latency, *simulation.worst_latency);
  }
  const auto has_deadline = [](const TaskFaults& task) { return task.deadline.has_value(); };
  if (std::ranges::any_of(simulation.tasks, has_deadline)) {
    const TaskFaults& most =
        *std::ranges::max_element(simulation.tasks, {}, &TaskFaults::missed_deadlines);
    std::string text = fmt::format("{:.3g}% of runs", 100 * simulation.missed_task_deadlines);
    if (most.missed_deadlines > 0) {
      text += fmt::format("; most often {} ended after {}", in_quotes(most.task),
                          format_time(most.deadline.value_or(0)));
    }
    table.add_row({"missed a task's deadline",
                   {text, most.missed_deadlines > 0 ? Tone::caution : Tone::plain}});
  }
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
  if (times_vary(simulation)) {
    add_missed_limits(simulation, table);
  } else {
    table.add_row({"latency", format_time(simulation.latency.planned)});
  }
  if (const EnergySpread& energy = simulation.energy; energy.max > 0) {
    table.add_row({"energy", times_vary(simulation) ? fmt::format("{} on average, and at most {}",
                                                                  format_energy(energy.mean),
                                                                  format_energy(energy.max))
                                                    : format_energy(energy.planned)});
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

std::string simulation_heading(const Simulation& simulation) {
  std::vector<std::string> changes;
  if (simulation.jitter > 0) {
    changes.push_back(fmt::format("times that vary by up to {:g}%", 100 * simulation.jitter));
  }
  if (simulation.overruns > 0) {
    changes.push_back((simulation.overruns == all_overruns
                           ? "every overrun"
                           : count_of(simulation.overruns, "overrun")) +
                      " in each run");
  }
  return fmt::format(
      "{}{} with seed {}{}{}.", count_of_runs(simulation.runs),
      simulation.backlog ? ", one every " + format_time(simulation.backlog->period) + "," : "",
      simulation.seed, changes.size() == 1 ? ", and " : (changes.empty() ? "" : ", "),
      join_words(changes));
}

/// Whether delay builds up, and what to do about missed deadlines.
std::string simulation_advice(const Simulation& simulation) {
  const bool misses = simulation.missed_deadlines + simulation.missed_task_deadlines > 0;
  if (const auto& backlog = simulation.backlog) {
    return fmt::format(
        "Delay {} from run to run: the first half of the runs took {} on average, and the second "
        "half {}.{}",
        backlog->builds_up ? "builds up" : "does not build up", format_time(backlog->early_latency),
        format_time(backlog->late_latency),
        backlog->builds_up ? " Solve again with a longer --period."
                           : (misses ? " To leave more slack, solve again with a longer --period "
                                       "or an earlier deadline."
                                     : ""));
  }
  if (!misses) {
    return {};
  }
  const std::string share =
      simulation.jitter > 0 ? fmt::format(" --overrun {:g}%", 100 * simulation.jitter) : "";
  if (simulation.worst_latency) {
    return fmt::format("These runs were later than the plan allows for. To plan for more, solve "
                       "again with a larger --overruns, up to --overruns all{}.",
                       share);
  }
  return fmt::format("To keep deadlines when tasks and transfers run late, solve again with "
                     "--overruns 2{}, which plans for any 2 of them, or with --overruns all.",
                     share);
}

/// What runs at the stated times leave untried.
std::string steady_times_advice(const Simulation& simulation) {
  if (simulation.worst_latency) {
    return fmt::format("Nothing ran late. To try the plan's promise of {}, add --overruns or "
                       "--jitter.",
                       format_time(*simulation.worst_latency));
  }
  return simulation.backlog ? "To see whether delay builds up when times vary, add --jitter." : "";
}

std::string simulation_paragraph(const std::string& text, const Style& style) {
  return join_with(wrap(text, style.width), "\n") + '\n';
}

} // namespace

std::string simulation_text(const Simulation& simulation, const Style& style) {
  std::string text = simulation_paragraph(simulation_heading(simulation), style) + '\n' +
                     simulated_figures_table(simulation, style);
  if (times_vary(simulation)) {
    text += "\n" + latency_spread_table(simulation.latency, style);
  }
  const std::string advice =
      times_vary(simulation) ? simulation_advice(simulation) : steady_times_advice(simulation);
  if (!advice.empty()) {
    text += "\n" + simulation_paragraph(advice, style);
  }
  return text + failing_tasks_table(simulation, style);
}

} // namespace tercet
