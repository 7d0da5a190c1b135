#include "io/problem/problem_reader.hpp"

#include "io/document/fields.hpp"
#include "io/problem/keys.hpp"
#include "io/problem/platform_reader.hpp"
#include "model/size_limits.hpp"
#include "model/validate.hpp"
#include "model/wording.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace tercet::io {
namespace {

/// A top-level key that only holds YAML anchors for use further down, or is marked as the user's.
bool is_users_own(const Node& item) {
  const bool holds_anchors =
      item.is_anchored() ||
      (!item.items().empty() && std::ranges::all_of(item.items(), &Node::is_anchored));
  return item.key().starts_with("x-") || (holds_anchors && !is_near(item.key(), keys::problem));
}

void check_top_level(const Source& source, FieldReader& fields) {
  const Node& root = source.root;
  if (root.is_null()) {
    source.findings.fail(0, "the file is empty");
  }
  if (!root.is_table()) {
    source.findings.fail(root.line(), "expected a table with keys such as 'devices' and 'tasks'");
  }
  if (root.find("schedule") != nullptr && root.find("tasks") == nullptr) {
    source.findings.fail(0, "this is a result, where a problem is expected");
  }
  fields.check_version(root);
  for (const Node& item : root.items()) {
    if (std::ranges::find(keys::problem, item.key()) == keys::problem.end() &&
        !is_users_own(item)) {
      fields.report_unknown_key(item, keys::problem);
    }
  }
}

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
          .time = read_per_core(fields.require(node, "time"), Quantity::time, fields),
          .power = read_per_core(node["power"], Quantity::power, fields),
          .memory = amount("memory", Quantity::size),
          .storage = amount("storage", Quantity::size),
          .output = amount("output", Quantity::size),
          .min_reliability = amount("min_reliability", Quantity::probability)};
}

void read_tasks(const Source& source, FieldReader& fields, Problem& problem) {
  const std::span<const Node> tasks = fields.list(source.root["tasks"]);
  source.findings.fail_if_above(tasks.size(), size_limits::tasks, "tasks",
                                source.root["tasks"].line());
  problem.tasks.reserve(tasks.size());
  std::size_t arcs = 0;
  for (const Node& node : tasks) {
    arcs += node["after"].items().size();
    source.findings.fail_if_above(arcs, size_limits::arcs, "arcs", node.line());
    problem.tasks.push_back(read_task(node, problem.tasks.size() + 1, fields));
  }
  fields.enter({});
}

void read_goals(const Node& root, FieldReader& fields, Problem& problem) {
  if (const Node& deadline = root["deadline"]; deadline.is_table()) {
    fields.expect_table(deadline, keys::deadline);
    problem.critical_path_factor =
        fields.quantity(fields.require(deadline, "critical_path_factor"), Quantity::number);
  } else {
    problem.limits.deadline = fields.quantity(deadline, Quantity::time);
  }
  problem.limits.max_energy = fields.quantity(root["max_energy"], Quantity::energy);
  problem.limits.min_reliability = fields.quantity(root["min_reliability"], Quantity::probability);
  const Node& objective = root["objective"];
  fields.expect_table(objective, keys::objective);
  problem.weights = fields.weights(objective["weights"]);
  problem.ranges = fields.ranges(objective["ranges"]);
}

/// The deepest node of `item` that the flaw's key and entry lead to.
const Node& narrow_down(const Node& item, const Flaw& flaw) {
  const Node* value = item.find(flaw.key);
  if (value == nullptr) {
    value = flaw.part == Flaw::Part::link && !flaw.entry.empty() ? item.find("between")
                                                                 : item["objective"].find(flaw.key);
  }
  if (value == nullptr) {
    return item;
  }
  for (const Node& entry : value->items()) {
    const std::string_view name = entry.is_table() ? entry["task"].text() : entry.text();
    if (!flaw.entry.empty() && (value->is_table() ? entry.key() : name) == flaw.entry) {
      return entry;
    }
  }
  return *value;
}

/// Reads one problem, and gives the flaws that validation finds their files and lines.
class ProblemReader {
public:
  ProblemReader(const Source& workflow, const Source& platform)
      : workflow_(workflow), platform_(platform), workflow_fields_(workflow.findings),
        platform_fields_(platform.findings) {}

  Problem read(bool with_tasks) {
    check_top_level(workflow_, workflow_fields_);
    if (&platform_.root != &workflow_.root) {
      check_top_level(platform_, platform_fields_);
    }
    problem_.name = workflow_fields_.name(workflow_.root["name"]);
    link_nodes_ = read_platform(platform_.root, platform_fields_, platform_.findings, problem_);
    if (with_tasks) {
      read_tasks(workflow_, workflow_fields_, problem_);
      read_goals(workflow_.root, workflow_fields_, problem_);
    }
    for (Flaw& flaw : find_flaws(problem_)) {
      if (with_tasks || flaw.key != "tasks") {
        report(std::move(flaw));
      }
    }
    workflow_.findings.throw_if_any();
    return std::move(problem_);
  }

private:
  [[nodiscard]] const Node& item_of(const Flaw& flaw) const {
    switch (flaw.part) {
    case Flaw::Part::device:
      return platform_.root["devices"].items()[flaw.item];
    case Flaw::Part::link:
      return *link_nodes_[flaw.item];
    case Flaw::Part::task:
      return workflow_.root["tasks"].items()[flaw.item];
    default:
      return flaw.key == "devices" ? platform_.root : workflow_.root;
    }
  }

  /// Whether the flaw is only the echo of a mistake that has been reported.
  [[nodiscard]] bool follows_from_another(const Flaw& flaw, const Node& item) const {
    if (flaw.part == Flaw::Part::link) {
      return problem_.devices.empty();
    }
    const auto is_cause = [&](const Node& node) {
      const std::string_view key = flaw.key;
      return (workflow_fields_.was_reported(node) || platform_fields_.was_reported(node)) &&
             is_near(node.key(), {&key, 1});
    };
    return flaw.part == Flaw::Part::problem && std::ranges::any_of(item.items(), is_cause);
  }

  void report(Flaw flaw) {
    const Node& item = item_of(flaw);
    const Node& node = narrow_down(item, flaw);
    // The two directions of one `between` have the same flaws, and a misspelt device is often
    // misspelt in every task.
    const bool is_per_core = flaw.key == "time" || flaw.key == "power";
    const Node* const scope = is_per_core && flaw.cause.starts_with("unknown") ? nullptr : &node;
    if (follows_from_another(flaw, item) || !reported_.emplace(scope, flaw.cause).second) {
      return;
    }
    const bool is_platform =
        flaw.part == Flaw::Part::device || flaw.part == Flaw::Part::link || flaw.key == "devices";
    if (flaw.key == "devices" && problem_.devices.empty() && &platform_.root == &workflow_.root) {
      flaw.cause += "; give --processors N or --platform FILE, or list them under 'devices' in a "
                    "problem file";
    }
    (is_platform ? platform_ : workflow_)
        .findings.add(node.line(), std::move(flaw.place), std::move(flaw.cause));
  }

  const Source& workflow_;
  const Source& platform_;
  FieldReader workflow_fields_;
  FieldReader platform_fields_;
  Problem problem_;
  std::vector<const Node*> link_nodes_;
  std::set<std::pair<const Node*, std::string>> reported_;
};

} // namespace

Problem read_problem(const Source& workflow, const Source& platform) {
  return ProblemReader(workflow, platform).read(true);
}

Problem read_platform_only(const Source& platform) {
  return ProblemReader(platform, platform).read(false);
}

} // namespace tercet::io
