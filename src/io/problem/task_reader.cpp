#include "io/problem/task_reader.hpp"

#include "io/problem/keys.hpp"
#include "io/problem/platform_reader.hpp"
#include "io/text/decoding.hpp"
#include "model/size_limits.hpp"
#include "model/wording.hpp"

#include <utility>

namespace tercet::io {
namespace {

PerCore read_per_core(const Node& node, Quantity kind, FieldReader& fields) {
  if (!node.is_table()) {
    return fields.quantity(node, kind).value_or(0);
  }
  std::map<std::string, double> values;
  for (const Node& entry : node.items()) {
    if (entry.is_null()) { // As in `{hub: 1,5}` and `{hub:2}`.
      fields.report(entry, in_quotes(entry.key()) + " has no value" + syntax_hint(entry),
                    node.key());
    } else {
      values.emplace(entry.key(), fields.quantity(entry, kind, node.key()).value_or(0));
    }
  }
  return values;
}

PerCore read_time(const Node& task, FieldReader& fields) {
  if (task["time"].is_null() && !task["command"].is_null()) {
    return std::map<std::string, double>(); // Not measured yet.
  }
  return read_per_core(fields.require(task, "time"), Quantity::time, fields);
}

std::vector<Dependency> read_after(const Node& node, FieldReader& fields) {
  std::vector<Dependency> after;
  after.reserve(node.items().size());
  for (const Node& item : FieldReader::one_or_many(node)) {
    const bool is_table = item.is_table() && fields.expect_table(item, keys::dependency, "after");
    const Node& parent = is_table ? fields.require(item, "task") : item;
    Dependency dependency{fields.name(parent, "after"),
                          fields.quantity(item["data"], Quantity::size, "after")};
    if (!parent.is_null() && !fields.was_reported(parent)) {
      after.push_back(std::move(dependency));
    } else if (item.is_null()) {
      fields.report(item, "an item has no value", "after");
    }
  }
  return after;
}

std::string read_needs(const Node& node, FieldReader& fields) {
  const std::vector<std::string> needs = fields.names(node);
  if (needs.size() > 1) {
    fields.report(node, "a task can need only one special capability");
  }
  return needs.size() == 1 ? needs.front() : "";
}

std::vector<std::string> read_only_on(const Node& node, FieldReader& fields) {
  std::vector<std::string> places = fields.names(node);
  if (places.empty() && !node.is_null()) {
    fields.report(node, "names no device; leave the key out to allow them all");
  }
  return places;
}

std::vector<std::string> read_arguments(const Node& list, FieldReader& fields) {
  if (!list.is_list() || list.items().empty()) {
    fields.report(list,
                  "expected a list of a program and its arguments, as in [gzip, -k, file]; no "
                  "shell splits a command into words",
                  "command");
    return {"?"}; // So that no other mistake follows.
  }
  std::vector<std::string> arguments;
  for (const Node& item : list.items()) {
    if (!item.is_scalar() || item.is_null()) {
      fields.report(item, "put this argument in quotes, as in \"{output}\"", "command");
    } else if (!is_utf8(item.text())) {
      fields.report(item, "an argument is not valid Unicode", "command");
    }
    arguments.emplace_back(fields.was_reported(item) ? "?" : item.text());
  }
  return arguments;
}

TaskCommand read_command(const Node& node, FieldReader& fields) {
  if (node.is_null()) {
    return {};
  }
  if (!node.is_table()) {
    return read_arguments(node, fields);
  }
  std::map<std::string, std::vector<std::string>> commands;
  for (const Node& entry : node.items()) {
    commands.emplace(entry.key(), read_arguments(entry, fields));
  }
  return commands;
}

Task read_task(const Node& node, std::size_t number, FieldReader& fields) {
  fields.enter("task", node["id"].text(), number);
  if (!fields.expect_table(node, keys::task)) {
    return {.id = read_id(node, number, fields)};
  }
  const auto amount = [&](std::string_view key, Quantity kind) {
    return fields.quantity(node[key], kind).value_or(0);
  };
  return {.id = read_id(node, number, fields),
          .after = read_after(node["after"], fields),
          .needs = read_needs(node["needs"], fields),
          .time = read_time(node, fields),
          .power = read_per_core(node["power"], Quantity::power, fields),
          .memory = amount("memory", Quantity::size),
          .storage = amount("storage", Quantity::size),
          .output = amount("output", Quantity::size),
          .min_reliability = amount("min_reliability", Quantity::probability),
          .release = amount("release", Quantity::time),
          .deadline = fields.quantity(node["deadline"], Quantity::time),
          .only_on = read_only_on(node["only_on"], fields),
          .overrun = amount("overrun", Quantity::share),
          .command = read_command(node["command"], fields)};
}

} // namespace

std::vector<Task> read_tasks(const Node& list, FieldReader& fields, Findings& findings) {
  const std::span<const Node> nodes = fields.list(list);
  findings.fail_if_above(nodes.size(), size_limits::tasks, "tasks", list.line());
  std::vector<Task> tasks;
  tasks.reserve(nodes.size());
  std::size_t arcs = 0;
  for (const Node& node : nodes) {
    arcs += node["after"].items().size();
    findings.fail_if_above(arcs, size_limits::arcs, "arcs", node.line());
    tasks.push_back(read_task(node, tasks.size() + 1, fields));
  }
  fields.enter({});
  return tasks;
}

} // namespace tercet::io
