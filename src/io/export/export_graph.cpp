#include "io/export/export.hpp"

#include "model/candidates.hpp"
#include "model/wording.hpp"
#include "solve/milp/etag.hpp"

#include <tercet/error.hpp>

#include <fmt/core.h>

#include <span>

namespace tercet {
namespace {

/// For a quoted label, in which Graphviz would also read escapes and HTML entities.
std::string dot_text(std::string_view name) {
  std::string text;
  for (const char letter : printable(name)) {
    if (letter == '&') {
      text += "&amp;";
    } else {
      text.append(letter == '"' || letter == '\\' ? 1 : 0, '\\').push_back(letter);
    }
  }
  return text;
}

constexpr std::string_view weak_style = R"(, fillcolor="#fde3b8")";

std::string dot_opening(const Model& model, std::string_view title, std::string_view key) {
  const std::string& name = model.problem().name;
  return fmt::format("digraph {} {{\n"
                     "  graph [label=\"{}{}{}\\n{}\", labelloc=t, fontname=Helvetica];\n"
                     "  node [shape=box, style=filled, fillcolor=white, fontname=Helvetica];\n"
                     "  edge [fontname=Helvetica, fontsize=11];\n",
                     title, title, name.empty() ? "" : " of ", dot_text(name), key);
}

std::string workflow_dot(const Model& model) {
  std::string text = dot_opening(model, "Workflow", "shaded: needs a replica on some cores");
  for (int task = 0; task < model.task_count(); ++task) {
    bool has_weak_node = false;
    for (int seat = 0; seat < model.seat_count(); ++seat) {
      has_weak_node = has_weak_node || (model.can_run(task, seat) && is_weak(model, task, seat));
    }
    const std::string& needs = model.task(task).needs;
    text += fmt::format("  t{} [label=\"{}{}{}\"{}];\n", task + 1, dot_text(model.task(task).id),
                        needs.empty() ? "" : "\\nneeds ", dot_text(needs),
                        has_weak_node ? weak_style : "");
  }
  for (const Arc& arc : model.arcs()) {
    text += fmt::format("  t{} -> t{} [label=\" {}\"];\n", arc.parent + 1, arc.child + 1,
                        arc.data > 0 ? format_size(arc.data) : "");
  }
  return text + "}\n";
}

/// The TAG is the primaries of the ETAG under selective duplication.
class CandidateGraph {
public:
  CandidateGraph(const Model& model, bool has_replicas)
      : model_(has_replicas ? model : model.with_duplication(Duplication::selective)),
        etag_(model_), has_replicas_(has_replicas) {}

  [[nodiscard]] std::string dot() const {
    require_writable_size();
    std::string text = has_replicas_ ? dot_opening(model_, "ETAG", "shaded: weak; dashed: replica")
                                     : dot_opening(model_, "TAG", "shaded: weak");
    // With so many arcs, curves and a long search for fewer crossings would take minutes.
    text += "  graph [splines=line, ranksep=1.5, nslimit=1, mclimit=0.1];\n"
            "  edge [color=\"#00000040\", arrowsize=0.5];\n";
    for (int task = 0; task < model_.task_count(); ++task) {
      text += cluster(task);
    }
    for (const Arc& arc : model_.arcs()) {
      text += arcs(arc);
    }
    return text + "}\n";
  }

private:
  [[nodiscard]] std::span<const milp::Etag::Node> nodes(int task) const {
    return has_replicas_ ? etag_.candidates(task) : etag_.primaries(task);
  }

  void require_writable_size() const {
    constexpr std::size_t most_arcs = 20'000'000;
    std::size_t count = 0;
    for (const Arc& arc : model_.arcs()) {
      count += nodes(arc.parent).size() * nodes(arc.child).size();
    }
    if (count > most_arcs) {
      throw InputError(fmt::format("the graph has {} arcs, and no more than {} are written; "
                                   "export the workflow (--graph tg) instead",
                                   count, most_arcs));
    }
  }

  [[nodiscard]] std::string cluster(int task) const {
    std::string text = fmt::format("  subgraph cluster_t{} {{\n    label=\"{}\";\n", task + 1,
                                   dot_text(model_.task(task).id));
    for (const milp::Etag::Node& node : nodes(task)) {
      const bool weak = !node.is_replica && is_weak(model_, task, node.seat);
      const std::string level = dot_text(model_.level_name(node.seat));
      text +=
          fmt::format("    n{} [label=\"{}{}{}{}\"{}{}];\n", node.number + 1,
                      dot_text(model_.core_name(node.seat)), level.empty() ? "" : " at " + level,
                      weak ? "\\nweak" : "", node.is_replica ? "\\nreplica" : "",
                      weak ? weak_style : "", node.is_replica ? R"(, style="filled,dashed")" : "");
    }
    if (nodes(task).empty()) {
      text += fmt::format("    t{} [label=\"no candidate\", shape=plaintext];\n", task + 1);
    }
    return text + "  }\n";
  }

  [[nodiscard]] std::string arcs(const Arc& arc) const {
    std::string text;
    for (const milp::Etag::Node& parent : nodes(arc.parent)) {
      for (const milp::Etag::Node& child : nodes(arc.child)) {
        const bool has_route =
            model_.routes().exists(model_.device_of(parent.seat), model_.device_of(child.seat));
        text += fmt::format("  n{} -> n{}{};\n", parent.number + 1, child.number + 1,
                            has_route ? "" : R"( [style=dotted, color=red, tooltip="no route"])");
      }
    }
    return text;
  }

  Model model_;
  milp::Etag etag_;
  bool has_replicas_;
};

} // namespace

std::string export_graph(const Problem& problem, Duplication duplication, Graph graph) {
  const Model model(problem, duplication);
  return graph == Graph::tg ? workflow_dot(model)
                            : CandidateGraph(model, graph == Graph::etag).dot();
}

} // namespace tercet
