// Graphviz DOT: a node's `Weight` is its time, and an arc's is its transfer time.

#include "io/import/dot_survey.hpp"
#include "io/import/draft.hpp"
#include "io/import/importers.hpp"
#include "io/text/strings.hpp"
#include "model/size_limits.hpp"
#include "model/wording.hpp"

#include <cgraph.h>
#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <mutex>

namespace tercet::io {
namespace {

using DotGraph = std::unique_ptr<Agraph_t, decltype(&agclose)>;

/// cgraph's messages read "syntax error in line 3 near 'x'".
[[noreturn]] void fail_on_dot_syntax(int first_line, Findings& findings) {
  const std::unique_ptr<char, decltype(&std::free)> message(aglasterr(), &std::free);
  const std::string_view text = trim(message ? message.get() : "syntax error");
  constexpr std::string_view marker = " in line ";
  constexpr std::size_t longest = 120;
  const std::size_t at = std::min(text.find(marker), text.size());
  const std::string_view rest = text.substr(std::min(at + marker.size(), text.size()));
  const std::size_t digits = std::min(rest.find_first_not_of("0123456789"), rest.size());
  const auto line =
      static_cast<int>(parse_count(rest.substr(0, std::min<std::size_t>(digits, 8))).value_or(1));
  findings.fail(first_line + line - 1,
                fmt::format("not valid DOT: {}{}; a name or value that is more than a plain word "
                            "or number needs double quotes",
                            text.substr(0, std::min(at, longest)), rest.substr(digits, longest)));
}

DotGraph parse_dot(const DotSurvey& survey, Findings& findings) {
  const agerrlevel_t usual_level = agseterr(AGMAX); // Keeps messages off standard error.
  agreseterrors();
  agreadline(1);
  DotGraph graph(agmemread(std::string(survey.text).c_str()), &agclose);
  agseterr(usual_level);
  if (!graph || agerrors() >= AGERR) {
    fail_on_dot_syntax(survey.first_line, findings);
  }
  if (agisdirected(graph.get()) == 0) {
    findings.fail(survey.first_line, "the graph is undirected; write 'digraph', and '->' for arcs");
  }
  return graph;
}

class DotReader {
public:
  DotReader(const DotSurvey& survey, Findings& findings)
      : survey_(survey), findings_(findings), draft_(findings),
        graph_(parse_dot(survey, findings)) {}

  Imported read() {
    Agsym_t* const time = choose(AGNODE, "node", {"Weight", "weight", "time", "cost", "size"});
    Agsym_t* const data = choose(AGEDGE, "arc", {"Weight", "weight", "data", "cost", "size"});
    Agsym_t* const system = choose(AGRAPH, "graph", {"TargetSystem"});
    Agraph_t* const graph = graph_.get();
    for (Agnode_t* node = agfstnode(graph); node != nullptr; node = agnxtnode(graph, node)) {
      const std::string id = agnameof(node);
      const auto found = survey_.node_lines.find(id);
      const int line = found == survey_.node_lines.end() ? survey_.first_line : found->second;
      draft_.add_task(id, line, value_at(attribute(node, time), line));
      for (Agedge_t* arc = agfstin(graph, node); arc != nullptr; arc = agnxtin(graph, arc)) {
        const std::string parent = agnameof(agtail(arc));
        const auto listed = survey_.arc_lines.find({parent, id});
        const int arc_line = listed == survey_.arc_lines.end() ? line : listed->second;
        draft_.add_arc(parent, id, arc_line, value_at(attribute(arc, data), arc_line));
      }
    }
    if (time != nullptr) {
      findings_.note(fmt::format(
          "a node's {} is read as its time in seconds, and {}", time->name,
          data == nullptr ? "arcs carry nothing"
                          : fmt::format("an arc's {} as its transfer time", data->name)));
    }
    const std::optional<int> count = processors(attribute(graph, system));
    const std::string name = agnameof(graph); // cgraph numbers a graph that has no name: "%3".
    return {.root = draft_.finish(name.starts_with('%') ? "" : name,
                                  "give each node a Weight, as in a [Weight=2]"),
            .processors = count,
            .data_is_time = true};
  }

private:
  static std::string_view attribute(void* object, Agsym_t* symbol) {
    return symbol == nullptr ? "" : trim(agxget(object, symbol));
  }

  /// The first of these attributes that the graph uses. All others are left out.
  Agsym_t* choose(int kind, std::string_view owner, const std::vector<std::string_view>& wanted) {
    Agsym_t* chosen = nullptr;
    const auto rank = [&](const Agsym_t* symbol) {
      return symbol == nullptr ? wanted.end() : std::ranges::find(wanted, symbol->name);
    };
    std::vector<std::string> others;
    for (Agsym_t* symbol = agnxtattr(graph_.get(), kind, nullptr); symbol != nullptr;
         symbol = agnxtattr(graph_.get(), kind, symbol)) {
      others.emplace_back(symbol->name);
      chosen = rank(symbol) < rank(chosen) ? symbol : chosen;
    }
    if (chosen != nullptr) {
      std::erase(others, chosen->name);
    }
    if (!others.empty()) {
      draft_.leave_out(fmt::format("the {} attribute{} {}", owner, others.size() == 1 ? "" : "s",
                                   some_of(others)));
    }
    return chosen;
  }

  std::optional<int> processors(std::string_view system) {
    constexpr std::string_view prefix = "homogeneous-";
    const std::optional<std::size_t> count =
        parse_count(to_lower(system).starts_with(prefix) ? system.substr(prefix.size()) : system);
    if (count && *count >= 1 && *count <= size_limits::devices) {
      return static_cast<int>(*count);
    }
    if (!system.empty()) {
      findings_.fail_if_above(count.value_or(0), size_limits::devices,
                              "processors in TargetSystem");
      draft_.leave_out(
          fmt::format("TargetSystem {}, which is not like 'Homogeneous-4'", in_quotes(system)));
    }
    return std::nullopt;
  }

  const DotSurvey& survey_;
  Findings& findings_;
  Draft draft_;
  DotGraph graph_;
};

} // namespace

Imported import_dot(const ImportRequest& request) {
  const std::vector<DotSurvey> graphs = survey_dot(request.text, request.findings);
  const std::optional<std::size_t> picked = request.picked(graphs.size());
  if (!picked && graphs.size() != 1) {
    request.findings.fail(0, fmt::format("the file holds {}; choose one with --pick N",
                                         count_of(graphs.size(), "graph")));
  }
  static std::mutex cgraph_state; // Its parser keeps its state in globals.
  const std::scoped_lock lock(cgraph_state);
  return DotReader(graphs[picked.value_or(0)], request.findings).read();
}

} // namespace tercet::io
