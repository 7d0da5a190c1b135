#include "report/text/inspection_text.hpp"

#include "model/wording.hpp"
#include "report/terminal/table.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tercet {
namespace {

/// "5,904 arcs".
std::string grouped_count(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", with_commas(static_cast<std::int64_t>(count)), noun,
                     count == 1 ? "" : "s");
}

/// A device's name stands for all its cores, and "hub.1-6" for a stretch of them.
std::string cores_text(const Model& model, const std::vector<int>& cores) {
  if (std::ssize(cores) == model.core_count() && model.device_count() > 1) {
    return "everywhere";
  }
  std::string text;
  for (std::size_t index = 0, count = 0; index < cores.size(); index += count) {
    const int first = cores[index];
    const int device = model.device_of(first);
    count = 1;
    while (index + count < cores.size() && cores[index + count] == cores[index + count - 1] + 1 &&
           model.device_of(cores[index + count]) == device) {
      ++count;
    }
    text += text.empty() ? "" : ", ";
    if (count == model.device(device).cores.size()) {
      text += model.device(device).id;
    } else {
      text += model.core_name(first);
      text += count > 1 ? fmt::format("-{}", first - model.first_core(device) + count) : "";
    }
  }
  return text.empty() ? "-" : text;
}

std::string sizes_table(const Inspection& inspection, const Style& style) {
  const Model& model = inspection.model;
  Table table({{}, {}});
  const auto add = [&](const char* title, const std::string& first, const std::string& second) {
    table.add_row({{title, Tone::strong}, first + ", " + second});
  };
  add("Platform", grouped_count(model.device_count(), "device"),
      grouped_count(model.core_count(), "core"));
  add("Workflow", grouped_count(model.task_count(), "task"),
      fmt::format("{}, {} {}, {}", grouped_count(model.arcs().size(), "arc"), inspection.entries,
                  inspection.entries == 1 ? "entry" : "entries",
                  count_of(inspection.exits, "exit")));
  add("TAG", grouped_count(inspection.tag.nodes, "node"),
      grouped_count(inspection.tag.arcs, "arc"));
  add("ETAG", grouped_count(inspection.etag.nodes, "node"),
      grouped_count(inspection.etag.arcs, "arc"));
  if (inspection.milp) {
    add("MILP", grouped_count(inspection.milp->variables, "variable"),
        grouped_count(inspection.milp->constraints, "constraint"));
  } else {
    std::vector<std::string> keys = inspection.declined_keys;
    std::ranges::transform(keys, keys.begin(), in_quotes);
    table.add_row({{"MILP", Tone::strong},
                   "none: this problem uses " + join_words(keys, "and") +
                       ", which --method milp cannot model"});
  }
  add("Critical path", format_time(inspection.shortest_critical_path) + " at best",
      format_time(inspection.longest_critical_path) + " at worst");
  table.add_row({{"Deadline", Tone::strong},
                 model.deadline() == unlimited ? "none" : format_time(model.deadline())});
  if (model.has_period()) {
    table.add_row({{"Period", Tone::strong}, format_time(model.period())});
  }
  return table.render(style);
}

std::string reach_table(const Inspection& inspection, const Style& style) {
  using Cores = std::vector<int> TaskReach::*;
  std::vector<Table::Column> columns{{"Task"}};
  std::vector<Cores> shown;
  const auto show_if_used = [&](const char* title, Cores cores) {
    const auto uses = [&](const TaskReach& reach) { return !(reach.*cores).empty(); };
    if (cores == &TaskReach::alone || std::ranges::any_of(inspection.tasks, uses)) {
      columns.push_back({title});
      shown.push_back(cores);
    }
  };
  show_if_used("Runs alone on", &TaskReach::alone);
  show_if_used("Needs a replica on", &TaskReach::with_replica);
  show_if_used("Too unreliable on", &TaskReach::too_unreliable);
  show_if_used("Too large for", &TaskReach::too_small);

  const Model& model = inspection.model;
  Table table(columns);
  for (int task = 0; task < model.task_count(); ++task) {
    const TaskReach& reach = inspection.tasks[task];
    const bool is_stranded = reach.alone.empty() && reach.with_replica.empty();
    std::vector<Table::Cell> cells{{model.task(task).id, is_stranded ? Tone::bad : Tone::plain}};
    for (const Cores cores : shown) {
      cells.emplace_back(cores_text(model, reach.*cores));
    }
    if (is_stranded) {
      cells[1] = {"nowhere", Tone::bad};
    }
    table.add_row(std::move(cells));
  }
  return table.render(style);
}

} // namespace

std::string inspection_text(const Inspection& inspection, const Style& style) {
  return sizes_table(inspection, style) + '\n' + reach_table(inspection, style);
}

} // namespace tercet
