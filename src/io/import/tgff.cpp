// Task Graphs For Free: tasks and arcs have types, and tables give each type's figures. The user
// chooses the labels of tables and the names of columns, so they are recognised by their words.

#include "io/import/draft.hpp"
#include "io/import/importers.hpp"
#include "io/import/tgff_blocks.hpp"
#include "io/text/limits.hpp"
#include "io/text/strings.hpp"
#include "model/size_limits.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace tercet::io {
namespace {

using Column = std::optional<std::size_t>;

bool mentions(std::string_view name, std::initializer_list<std::string_view> parts) {
  return std::ranges::any_of(
      parts, [&](std::string_view part) { return name.find(part) != std::string_view::npos; });
}

Column find_column(const TgffBlock& block, std::initializer_list<std::string_view> parts) {
  for (const std::string_view part : parts) {
    for (std::size_t at = 1; at < block.columns.size(); ++at) {
      const std::string& name = block.columns[at];
      if (mentions(name, {part}) && !mentions(name, {"preempt", "idle", "static", "leak"})) {
        return at;
      }
    }
  }
  return std::nullopt;
}

/// A table with the first valid row of each type.
struct TypeTable {
  const TgffBlock* block;
  std::size_t amount; ///< The column of a task's time, or of an arc's size or time.
  Column power;
  std::unordered_map<std::string_view, const TgffRow*> rows;

  [[nodiscard]] Node cell(std::string_view type, Column column) const {
    const auto found = rows.find(type);
    return found == rows.end() || !column
               ? Node()
               : value_at(found->second->words[*column], found->second->line);
  }
};

class TgffReader {
public:
  explicit TgffReader(const ImportRequest& request)
      : request_(request), findings_(request.findings), draft_(findings_),
        blocks_(read_tgff_blocks(request.text, findings_)) {}

  Imported read() {
    for (const TgffBlock& block : blocks_) {
      classify(block);
    }
    choose_graphs();
    for (const TgffBlock* graph : graphs_) {
      for (const TgffRow& row : graph->rows) {
        read_statement(*graph, row);
      }
    }
    note_assumptions();
    Node root = draft_.finish("", "it needs a processor table, such as @PROC 0 { ... }, whose "
                                  "columns are named in a comment like '# type exec_time'");
    if (!request_.options.processors) {
      Node& devices = root.set("devices", Node::list());
      for (const TypeTable& table : processors_) {
        devices.add(table_at(table.block->line))
            .set("id", value_at(table.block->name(), table.block->line));
      }
    }
    return {.root = std::move(root), .data_is_time = data_is_time_};
  }

private:
  void classify(const TgffBlock& block) {
    if (block.is_graph()) {
      graphs_.push_back(&block);
      return;
    }
    const Column time = find_column(block, {"exec", "task_time", "wcet", "time", "delay"});
    const std::string label = to_lower(block.label);
    const bool is_for_arcs =
        mentions(label, {"commun", "link", "wir", "bus", "trans", "arc"}) || label == "comm";
    Column size = find_column(block, {"quant", "size", "volume", "data", "byte", "bit"});
    if (mentions(label, {"quant"}) && block.columns.empty()) {
      size = 1;
    }
    if (is_for_arcs && !transfers_ && (size || time)) {
      data_is_time_ = !size;
      transfers_ = index_types(block, size.value_or(time.value_or(0)), {});
    } else if (!is_for_arcs && time) {
      findings_.fail_if_above(processors_.size() + 1, size_limits::devices, "devices", block.line);
      processors_.push_back(index_types(block, *time, find_column(block, {"power"})));
    } else {
      draft_.leave_out(label == "hyperperiod" ? "periods" : in_quotes('@' + block.name()));
    }
  }

  TypeTable index_types(const TgffBlock& block, std::size_t amount, Column power) {
    TypeTable table{&block, amount, power, {}};
    const Column valid = find_column(block, {"valid"});
    const std::size_t width = std::max<std::size_t>(block.columns.size(), 2);
    for (const TgffRow& row : block.rows) {
      if (row.words.size() != width) {
        findings_.add(row.line, "",
                      fmt::format("expected {} columns, not {}", width, row.words.size()));
      } else if ((!valid || row.words[*valid] != "0") &&
                 !table.rows.emplace(row.words[0], &row).second) {
        draft_.leave_out("all versions of a type but the first");
      }
    }
    std::vector<std::string> unused = block.attributes;
    for (std::size_t at = 1; at < block.columns.size(); ++at) {
      if (at != amount && at != power && at != valid && block.columns[at] != "version") {
        unused.push_back(block.columns[at]);
      }
    }
    if (!unused.empty()) {
      draft_.leave_out(fmt::format("{} of @{}", some_of(unused), block.label));
    }
    return table;
  }

  void choose_graphs() {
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
    } else if (mentions(keyword, {"period"})) {
      draft_.leave_out("periods");
    } else {
      draft_.leave_out(mentions(keyword, {"deadline"}) ? "the deadlines of single tasks"
                                                       : in_quotes(row.words[0]) + " lines");
    }
  }

  /// With --processors, all are like the first.
  Node figures(std::string_view type, bool is_time, int line) {
    Node by_device = table_at(line);
    for (const TypeTable& table : processors_) {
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
    if (time.is_null() && !processors_.empty()) {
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
    if (transfers_) {
      const std::string_view type = value_of(row, "TYPE");
      data = transfers_->cell(type, transfers_->amount);
      if (data.is_null() && !type.empty()) {
        findings_.add(row.line, "",
                      fmt::format("@{} has no row for this arc's type {}", transfers_->block->label,
                                  in_quotes(type)));
      }
    }
    if (!parent.empty() && !child.empty()) {
      draft_.add_arc(task_id(graph, parent), task_id(graph, child), row.line, std::move(data));
    }
  }

  void note_assumptions() {
    if (processors_.empty()) {
      return;
    }
    const TypeTable& first = processors_.front();
    const std::vector<std::string>& columns = first.block->columns;
    findings_.note(fmt::format(
        "{}, with {} read as seconds{}",
        request_.options.processors ? "every processor is like " + first.block->name()
                                    : "each processor table is a device of one core",
        in_quotes(columns[first.amount]),
        first.power ? fmt::format(" and {} as watts", in_quotes(columns[*first.power])) : ""));
    findings_.note(transfers_ ? fmt::format("the figures of {} are read as arcs' {}",
                                            transfers_->block->name(),
                                            data_is_time_ ? "transfer times" : "sizes in bytes")
                              : "no table describes the arcs, so they carry nothing");
    if (names_clash_) {
      findings_.note("graphs share task names, so each id starts with its graph's number");
    }
  }

  const ImportRequest& request_;
  Findings& findings_;
  Draft draft_;
  std::vector<TgffBlock> blocks_;
  std::vector<const TgffBlock*> graphs_;
  std::vector<TypeTable> processors_;
  std::optional<TypeTable> transfers_;
  bool data_is_time_ = false;
  bool names_clash_ = false;
  std::size_t values_ = 0;
};

} // namespace

Imported import_tgff(const ImportRequest& request) { return TgffReader(request).read(); }

} // namespace tercet::io
