#include "io/import/dot_drawing.hpp"

#include "io/text/limits.hpp"
#include "io/text/strings.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>
#include <utility>

namespace tercet::io {
namespace {

bool is_connector(const DrawnNode& node) {
  return node.time.empty() && (node.shape == "point" || node.label.empty());
}

/// The label's text on one line, without its markup.
std::string plain_label(const DrawnNode& node) {
  std::string text;
  for (std::string_view rest = node.label; !rest.empty() && text.size() < limits::name_bytes;) {
    std::size_t size = 1;
    if (node.is_label_html && rest.starts_with('<')) {
      size = std::min(rest.find('>'), rest.size() - 1) + 1;
      text += ' ';
    } else if (rest.starts_with("\\N")) {
      size = 2;
      text += node.name;
    } else if (rest.starts_with("\\n") || rest.starts_with("\\l") || rest.starts_with("\\r")) {
      size = 2;
      text += ' ';
    } else {
      text += rest.front();
    }
    rest.remove_prefix(size);
  }
  std::string label;
  for (const std::string_view word : split_words(text, limits::name_bytes)) {
    label.append(label.empty() ? "" : " ").append(word);
  }
  return label.empty() || text.size() >= limits::name_bytes ? node.name : label;
}

/// The arcs into the task from other tasks, also by way of connectors.
std::vector<DrawnArc> arcs_past_connectors(const std::vector<DrawnNode>& nodes,
                                           const DrawnNode& task, std::size_t& steps,
                                           Findings& findings) {
  std::vector<DrawnArc> arcs = task.arcs;
  std::unordered_set<std::size_t> passed;
  for (std::size_t at = 0; at < arcs.size(); ++at) {
    const DrawnArc last = arcs[at];
    if (!is_connector(nodes[last.parent]) || !passed.insert(last.parent).second) {
      continue;
    }
    for (const DrawnArc& earlier : nodes[last.parent].arcs) {
      findings.fail_if_above(++steps, limits::values, "paths through connectors", task.line);
      arcs.push_back(last.amount.empty() ? earlier : last);
      arcs.back().parent = earlier.parent;
    }
  }
  std::erase_if(arcs, [&](const DrawnArc& arc) { return is_connector(nodes[arc.parent]); });
  return arcs;
}

} // namespace

void drop_connectors(std::vector<DrawnNode>& nodes, Findings& findings) {
  const auto connectors = static_cast<std::size_t>(std::ranges::count_if(nodes, is_connector));
  if (connectors == 0 || connectors == nodes.size()) {
    return;
  }
  std::vector<std::size_t> numbers;
  numbers.reserve(nodes.size());
  std::size_t tasks = 0;
  for (const DrawnNode& node : nodes) {
    numbers.push_back(is_connector(node) ? 0 : tasks++);
  }
  std::size_t steps = 0;
  for (DrawnNode& node : nodes) {
    if (!is_connector(node)) {
      node.arcs = arcs_past_connectors(nodes, node, steps, findings);
      for (DrawnArc& arc : node.arcs) {
        arc.parent = numbers[arc.parent];
      }
    }
  }
  std::erase_if(nodes, is_connector);
  findings.note(fmt::format("a point or a blank shape is no task, so arcs pass through {}",
                            count_of(connectors, "such node")));
}

void name_by_labels(std::vector<DrawnNode>& nodes) {
  std::unordered_map<std::string, std::size_t> uses;
  for (DrawnNode& node : nodes) {
    const std::string label = plain_label(node);
    // Airflow names the task `load` of the group `etl` as `etl.load`.
    node.name = node.name.ends_with('.' + label) ? node.name : label;
    ++uses[node.name];
  }
  std::unordered_map<std::string, std::size_t> serials;
  for (DrawnNode& node : nodes) {
    if (uses[node.name] > 1) {
      const std::string label = node.name;
      while (uses.contains(node.name)) {
        node.name = fmt::format("{}_{}", label, ++serials[label]);
      }
    }
  }
}

} // namespace tercet::io
