#include "io/import/draft.hpp"

#include "io/text/decoding.hpp"
#include "io/text/files.hpp"
#include "io/text/limits.hpp"
#include "io/text/numbers.hpp"
#include "model/size_limits.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace tercet::io {
namespace {

Node without_repeats(const Node& arcs) {
  Node kept(Node::Kind::list, "", arcs.line());
  std::unordered_map<std::string_view, std::string_view> data_from;
  for (const Node& arc : arcs.items()) {
    const std::string_view parent = arc.is_table() ? arc["task"].text() : arc.text();
    const auto [first, is_new] = data_from.emplace(parent, arc["data"].text());
    if (is_new || first->second != arc["data"].text()) {
      kept.add(arc);
    }
  }
  return kept;
}

} // namespace

std::optional<std::size_t> ImportRequest::picked(std::size_t graphs) const {
  if (!options.pick) {
    return std::nullopt;
  }
  if (*options.pick < 1 || std::cmp_greater(*options.pick, graphs)) {
    findings.fail(0, fmt::format("cannot pick graph {}: the file holds {}, counted from 1",
                                 *options.pick, count_of(graphs, "graph")));
  }
  return *options.pick - 1;
}

Node value_at(std::string_view text, int line) {
  return Node(text.empty() ? Node::Kind::null : Node::Kind::text, text, line);
}

Node table_at(int line) { return Node(Node::Kind::table, "", line); }

Node with_unit(Node value, std::string_view unit) {
  const std::optional<Decimal> number = parse_decimal(value.text());
  if (!number || !number->unit.empty() || unit.empty()) {
    return value;
  }
  return value_at(fmt::format("{} {}", value.text(), unit), value.line());
}

std::string some_of(const std::vector<std::string>& names) {
  constexpr std::size_t most = 5;
  std::vector<std::string> words;
  for (std::size_t at = 0; at < std::min(most, names.size()); ++at) {
    words.push_back(in_quotes(names[at]));
  }
  if (names.size() > most) {
    words.push_back(fmt::format("{} more", names.size() - most));
  }
  return join_words(words);
}

Node& Draft::add_task(std::string_view id, int line, Node time) {
  findings_.fail_if_above(tasks_.items().size() + 1, size_limits::tasks, "tasks", line);
  findings_.fail_if_above(id.size(), limits::name_bytes, "bytes in a name", line);
  numbers_.emplace(id, tasks_.items().size());
  Node& task = tasks_.add(table_at(line));
  task.set("id", value_at(id, line));
  if (!time.is_null()) {
    has_times_ = true;
    task.set("time", std::move(time));
  }
  return task;
}

void Draft::add_arc(std::string_view parent, std::string_view child, int line, Node data) {
  // A format may list each arc from both of its ends.
  findings_.fail_if_above(++arc_count_ / 2, size_limits::arcs, "arcs", line);
  Node arc(Node::Kind::text, parent, line);
  if (!data.is_null()) {
    Node table = table_at(line);
    table.items().reserve(2);
    table.set("task", std::move(arc));
    table.set("data", std::move(data)).set_line(line);
    arc = std::move(table);
  }
  arcs_into_.try_emplace(std::string(child), Node::Kind::list, "", line)
      .first->second.add(std::move(arc));
  findings_.fail_if_above(arcs_into_.size(), size_limits::tasks, "tasks", line);
}

Node* Draft::find_task(std::string_view id) {
  const auto found = numbers_.find(std::string(id));
  return found == numbers_.end() ? nullptr : &tasks_.items()[found->second];
}

void Draft::leave_out(std::string what) {
  constexpr std::size_t most = 20;
  if (left_out_.size() < most && std::ranges::find(left_out_, what) == left_out_.end()) {
    left_out_.push_back(std::move(what));
  }
}

void Draft::attach_arcs() {
  std::vector<std::string> ids;
  for (Node& task : tasks_.items()) {
    ids.emplace_back(task["id"].text());
    if (const auto arcs = arcs_into_.extract(ids.back())) {
      task.set("after", without_repeats(arcs.mapped()));
    }
  }
  for (const auto& [child, arcs] : arcs_into_) {
    findings_.add(arcs.line(), "",
                  fmt::format("an arc leads to the unknown task {}{}", in_quotes(child),
                              did_you_mean(child, ids)));
  }
}

Imported Draft::finish(std::string_view name, std::string_view where_times_belong) {
  if (tasks_.items().empty()) {
    findings_.fail(0, "the file has no tasks");
  }
  if (!has_times_) {
    for (Node& task : tasks_.items()) {
      task.set("time", 0);
    }
  }
  attach_arcs();
  if (!left_out_.empty()) {
    std::string list;
    for (const std::string& what : left_out_) {
      list += (list.empty() ? "" : "; ") + what;
    }
    findings_.note("not carried over: " + list);
  }
  const bool is_named_file = findings_.file() != input_name("-") && is_utf8(findings_.file());
  Node root = Node::table();
  root.set("name", name.empty() && is_named_file ? file_stem(findings_.file()) : std::string(name));
  root.set("tasks", std::move(tasks_));
  return {.root = std::move(root),
          .where_times_belong = std::string(has_times_ ? "" : where_times_belong)};
}

} // namespace tercet::io
