// Task Graphs For Free: tasks and arcs have types, and tables give each type's figures.

#include "io/import/draft.hpp"
#include "io/import/importers.hpp"
#include "io/import/tgff_tables.hpp"
#include "io/text/limits.hpp"
#include "io/text/strings.hpp"
#include "io/text/units.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace tercet::io {
namespace {

class TgffReader {
public:
  explicit TgffReader(const ImportRequest& request)
      : request_(request), findings_(request.findings), draft_(findings_),
        blocks_(read_tgff_blocks(request.text, findings_)), tables_(blocks_, draft_, findings_) {}

  Imported read() {
    choose_graphs();
    for (const TgffBlock* graph : graphs_) {
      for (const TgffRow& row : graph->rows) {
        read_statement(*graph, row);
      }
      for (const TgffRow& row : graph->rows) {
        if (to_lower(row.words[0]) == "hard_deadline") {
          read_deadline(*graph, row);
        }
      }
    }
    note_assumptions();
    Imported file = draft_.finish("", "add a processor table, such as @PROC 0 { ... }, whose "
                                      "columns are named in a comment like '# type exec_time'");
    file.data_is_time = tables_.data_is_time;
    file.link = tables_.link;
    Node devices = Node::list();
    for (const TypeTable& table : tables_.processors) {
      Node& device = devices.add(table_at(table.block->line));
      device.set("id", value_at(table.block->name(), table.block->line));
      device.set("idle_power", table.block->attribute("idle_power"));
    }
    if (!request_.options.processors) {
      file.root.set("devices", std::move(devices));
    } else if (!devices.items().empty()) {
      file.device.set("idle_power", devices.items().front()["idle_power"]);
    }
    return file;
  }

private:
  void choose_graphs() {
    for (const TgffBlock& block : blocks_) {
      if (block.is_graph()) {
        graphs_.push_back(&block);
      }
    }
    if (const std::optional<std::size_t> picked = request_.picked(graphs_.size())) {
      graphs_ = {graphs_[*picked]};
    } else if (graphs_.size() > 1) {
      findings_.note(fmt::format("all {} graphs are scheduled together, once each; --pick N "
                                 "chooses one, counting from 1",
                                 graphs_.size()));
    }
    std::unordered_map<std::string_view, const TgffBlock*> owners;
    for (const TgffBlock* graph : graphs_) {
      for (const TgffRow& row : graph->rows) {
        if (row.words.size() > 1 && to_lower(row.words[0]) == "task") {
          names_clash_ |= owners.emplace(row.words[1], graph).first->second != graph;
        }
      }
    }
  }

  [[nodiscard]] std::string task_id(const TgffBlock& graph, std::string_view name) const {
    return names_clash_ ? fmt::format("g{}_{}", graph.number, name) : std::string(name);
  }

  /// After a statement's keyword and name come pairs of a keyword and its value.
  std::string_view value_of(const TgffRow& row, std::string_view keyword) {
    for (std::size_t at = 2; at + 1 < row.words.size(); at += 2) {
      if (to_lower(row.words[at]) == to_lower(keyword)) {
        return row.words[at + 1];
      }
    }
    findings_.add(row.line, "", fmt::format("this {} has no {}", row.words[0], keyword));
    return {};
  }

  void read_statement(const TgffBlock& graph, const TgffRow& row) {
    const std::string keyword = to_lower(row.words[0]);
    if (keyword == "task") {
      read_task(graph, row);
    } else if (keyword == "arc") {
      read_arc(graph, row);
    } else if (keyword == "period") {
      draft_.leave_out("periods, so one run is scheduled; --period makes it repeat");
    } else if (keyword != "hard_deadline") {
      draft_.leave_out(keyword == "soft_deadline" ? "soft deadlines"
                                                  : in_quotes(row.words[0]) + " lines");
    }
  }

  /// Of several deadlines on one task, the earliest counts.
  void read_deadline(const TgffBlock& graph, const TgffRow& row) {
    const std::string_view name = value_of(row, "ON");
    Node deadline = value_at(value_of(row, "AT"), row.line);
    Node* const task = draft_.find_task(task_id(graph, name));
    if (task == nullptr) {
      findings_.add(row.line, "", "a deadline is on the unknown task " + in_quotes(name));
      return;
    }
    const auto seconds = [](const Node& time) {
      return read_quantity(time.text(), Quantity::time).value;
    };
    if (const Node* const other = task->find("deadline");
        other == nullptr || seconds(deadline) < seconds(*other)) {
      std::erase_if(task->items(), [](const Node& item) { return item.key() == "deadline"; });
      task->set("deadline", std::move(deadline));
    }
  }

  /// With --processors, all are like the first.
  Node figures(std::string_view type, bool is_time, int line) {
    Node by_device = table_at(line);
    for (const TypeTable& table : tables_.processors) {
      Node cell = table.cell(type, is_time ? table.amount : table.power);
      if (request_.options.processors) {
        return cell;
      }
      if (!cell.is_null()) {
        findings_.fail_if_above(++values_, limits::values / 2, "times and powers", line);
        by_device.set(table.block->name(), std::move(cell));
      }
    }
    return by_device.items().empty() ? Node() : std::move(by_device);
  }

  void read_task(const TgffBlock& graph, const TgffRow& row) {
    const std::string_view type = value_of(row, "TYPE");
    if (type.empty()) {
      return;
    }
    Node time = figures(type, true, row.line);
    if (time.is_null() && !tables_.processors.empty()) {
      findings_.add(row.line, "task " + in_quotes(row.words[1]),
                    "no processor in use has a valid row for its type " + in_quotes(type));
      time = 0;
    }
    draft_.add_task(task_id(graph, row.words[1]), row.line, std::move(time))
        .set("power", figures(type, false, row.line));
    if (row.words.size() > 4) {
      draft_.leave_out(in_quotes(row.words[4]) + " of tasks");
    }
  }

  void read_arc(const TgffBlock& graph, const TgffRow& row) {
    const std::string_view parent = value_of(row, "FROM");
    const std::string_view child = value_of(row, "TO");
    Node data;
    if (tables_.transfers) {
      const std::string_view type = value_of(row, "TYPE");
      data = with_unit(tables_.transfers->cell(type, tables_.transfers->amount),
                       tables_.counts_bits ? "bit" : "");
      if (data.is_null() && !type.empty()) {
        findings_.add(row.line, "",
                      fmt::format("@{} has no row for this arc's type {}",
                                  tables_.transfers->block->label, in_quotes(type)));
      }
    }
    if (!parent.empty() && !child.empty()) {
      draft_.add_arc(task_id(graph, parent), task_id(graph, child), row.line, std::move(data));
    }
  }

  void note_assumptions() {
    if (tables_.processors.empty()) {
      return;
    }
    const TypeTable& first = tables_.processors.front();
    const std::vector<std::string>& columns = first.block->columns;
    findings_.note(fmt::format(
        "{}, with {} read as seconds{}",
        request_.options.processors ? "every processor is like " + first.block->name()
                                    : "each processor table is a device of one core",
        in_quotes(columns[first.amount]),
        first.power ? fmt::format(" and {} as watts", in_quotes(columns[*first.power])) : ""));
    const std::string_view sizes = tables_.counts_bits ? "sizes in bits" : "sizes in bytes";
    findings_.note(tables_.transfers ? fmt::format("the figures of {} are read as arcs' {}",
                                                   tables_.transfers->block->name(),
                                                   tables_.data_is_time ? "transfer times" : sizes)
                                     : "no table describes the arcs, so they carry nothing");
    if (names_clash_) {
      findings_.note("graphs share task names, so each id starts with its graph's number");
    }
  }

  const ImportRequest& request_;
  Findings& findings_;
  Draft draft_;
  std::vector<TgffBlock> blocks_;
  TgffTables tables_;
  std::vector<const TgffBlock*> graphs_;
  bool names_clash_ = false;
  std::size_t values_ = 0;
};

} // namespace

Imported import_tgff(const ImportRequest& request) { return TgffReader(request).read(); }

} // namespace tercet::io
