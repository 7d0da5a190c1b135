#include "io/problem/problem_reader.hpp"

#include "io/document/fields.hpp"
#include "io/problem/bare_numbers.hpp"
#include "io/problem/keys.hpp"
#include "io/problem/platform_reader.hpp"
#include "io/problem/task_reader.hpp"
#include "model/validate.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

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
    if (std::ranges::find(keys::problem, item.key()) != keys::problem.end()) {
      continue;
    }
    if (!is_users_own(item)) {
      fields.report_unknown_key(root, item, keys::problem);
    } else if (item.is_scalar() && !item.key().starts_with("x-")) {
      // The schema sees no anchors, so it cannot tell this key from a misspelling.
      source.findings.note(fmt::format("line {}: {} only holds an anchor; start its name with "
                                       "'x-', and the schema accepts it too",
                                       item.line(), in_quotes(item.key())));
    }
  }
}

std::optional<Rates> read_rates(const Node& objective, FieldReader& fields) {
  const Node& node = objective["rates"];
  if (!fields.expect_table(node, keys::rates)) {
    return std::nullopt;
  }
  if (!objective["weights"].is_null() || !objective["ranges"].is_null()) {
    fields.report(node, "rates take the place of weights and ranges; give one or the other");
  }
  const Rates rates{fields.quantity(node["latency"], Quantity::time, "rates"),
                    fields.quantity(node["energy"], Quantity::energy, "rates"),
                    fields.quantity(node["failure"], Quantity::probability, "rates")};
  const auto is_bad = [&](const Node& item) { return fields.was_reported(item); };
  return std::ranges::any_of(node.items(), is_bad) ? std::nullopt : std::optional(rates);
}

void read_goals(const Node& root, FieldReader& fields, Problem& problem) {
  const Node& deadline = root["deadline"];
  if (deadline.is_table()) {
    fields.expect_table(deadline, keys::deadline);
    problem.critical_path_factor =
        fields.quantity(fields.require(deadline, "critical_path_factor"), Quantity::number);
  }
  problem.limits = fields.limits(root, deadline.is_table() ? "deadline" : "");
  const Node& objective = root["objective"];
  fields.expect_table(objective, keys::objective);
  problem.weights = fields.weights(objective["weights"]);
  problem.ranges = fields.ranges(objective["ranges"]);
  problem.rates = read_rates(objective, fields);
}

/// What an item of a list or a table is called.
std::string_view name_within(const Node& holder, const Node& item) {
  if (holder.is_table()) {
    return item.key();
  }
  return item.is_table() ? item[item.find("task") != nullptr ? "task" : "id"].text() : item.text();
}

/// The deepest node of `item` that the flaw's key and entry lead to.
const Node& narrow_down(const Node& item, const Flaw& flaw) {
  const Node* value = item.find(flaw.key);
  if (value == nullptr) {
    const bool is_an_end = flaw.part == Flaw::Part::link && !flaw.entry.empty();
    value = is_an_end ? item.find(item["among"].is_null() ? "between" : "among")
                      : item["objective"].find(flaw.key);
  }
  if (value == nullptr) {
    return item;
  }
  for (const Node& entry : value->items()) {
    if (!flaw.entry.empty() && name_within(*value, entry) == flaw.entry) {
      return entry;
    }
  }
  return *value;
}

bool is_of_platform(const Flaw& flaw) {
  return flaw.part == Flaw::Part::device || flaw.part == Flaw::Part::link ||
         flaw.key == "devices" || flaw.key == "links";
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
      problem_.tasks = read_tasks(workflow_.root["tasks"], workflow_fields_, workflow_.findings);
      problem_.send_once = workflow_fields_.is_true(workflow_.root["send_once"]);
      read_goals(workflow_.root, workflow_fields_, problem_);
    }
    for (Flaw& flaw : workflow_.may_be_unmeasured ? find_flaws(with_stand_in_times(problem_))
                                                  : find_flaws(problem_)) {
      if (with_tasks || flaw.key != "tasks") {
        report(std::move(flaw));
      }
    }
    workflow_.findings.throw_if_any();
    note_bare_numbers(problem_, workflow_, platform_);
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
      return is_of_platform(flaw) ? platform_.root : workflow_.root;
    }
  }

  /// Whether the flaw is only the echo of a mistake that has been reported.
  [[nodiscard]] bool follows_from_another(const Flaw& flaw, const Node& item) const {
    if (flaw.part == Flaw::Part::link) {
      return problem_.devices.empty();
    }
    const auto is_cause = [&](const Node& node) {
      return (workflow_fields_.was_reported(node) || platform_fields_.was_reported(node)) &&
             is_meant_as(node.key(), flaw.key);
    };
    return flaw.part == Flaw::Part::problem && std::ranges::any_of(item.items(), is_cause);
  }

  void report(Flaw flaw) {
    const Node& item = item_of(flaw);
    const Node& node = narrow_down(item, flaw);
    // The links of one `between` or `among` have the same flaws, and a misspelt device is often
    // misspelt in every task.
    const bool is_per_core = flaw.key == "time" || flaw.key == "power" || flaw.key == "only_on";
    const Node* const scope = is_per_core && flaw.cause.starts_with("unknown") ? nullptr : &node;
    if (follows_from_another(flaw, item) || !reported_.emplace(scope, flaw.cause).second) {
      return;
    }
    if (flaw.key == "devices" && problem_.devices.empty() && &platform_.root == &workflow_.root) {
      flaw.cause += "; give --processors N or --platform FILE, or list them under 'devices' in a "
                    "problem file";
    }
    (is_of_platform(flaw) ? platform_ : workflow_)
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
