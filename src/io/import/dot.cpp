// Graphviz DOT: a node's `Weight` is its time, and an arc's is its transfer time.

#include "io/import/dot_drawing.hpp"
#include "io/import/dot_survey.hpp"
#include "io/import/draft.hpp"
#include "io/import/importers.hpp"
#include "io/text/numbers.hpp"
#include "io/text/strings.hpp"
#include "io/text/units.hpp"
#include "model/size_limits.hpp"
#include "model/wording.hpp"

#include <cgraph.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>
#include <mutex>
#include <set>
#include <unordered_map>
#include <utility>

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
  DotGraph graph(agmemread(survey.text.c_str()), &agclose);
  agseterr(usual_level);
  if (!graph || agerrors() >= AGERR) {
    fail_on_dot_syntax(survey.first_line, findings);
  }
  if (agisdirected(graph.get()) == 0) {
    findings.fail(survey.first_line, "the graph is undirected; write 'digraph', and '->' for arcs");
  }
  return graph;
}

bool has_unit_of(std::string_view text, Quantity kind) {
  const std::optional<Decimal> number = parse_decimal(text);
  return number && !number->unit.empty() && read_quantity(text, kind).fault.empty();
}

class DotReader {
public:
  DotReader(const DotSurvey& survey, const ImportRequest& request)
      : survey_(survey), options_(request.options), findings_(request.findings), draft_(findings_),
        graph_(parse_dot(survey, findings_)) {}

  Imported read() {
    read_nodes();
    read_arcs();
    drop_connectors(nodes_, findings_);
    if (time_name_.empty()) {
      name_by_labels(nodes_);
    }
    for (const DrawnNode& node : nodes_) {
      add_task(node);
    }
    if (!time_name_.empty()) {
      findings_.note(fmt::format(
          "a node's {} is read as its time in seconds, and {}", time_name_,
          data_name_.empty()
              ? "arcs carry nothing"
              : fmt::format("an arc's {} as its {}", data_name_,
                            has_sizes_ ? "size, unless it is a time" : "transfer time")));
    }
    const std::optional<int> count =
        processors(first_of(graph_.get(), symbols(AGRAPH, {"targetsystem"})));
    leave_out_others(AGNODE, "node");
    leave_out_others(AGEDGE, "arc");
    leave_out_others(AGRAPH, "graph");
    const std::string name = agnameof(graph_.get()); // cgraph numbers one that has no name: "%3".
    Imported file = draft_.finish(name.starts_with('%') ? "" : without_marks(name),
                                  "give each node a Weight, as in a [Weight=2]");
    file.processors = count;
    file.data_is_time = !has_sizes_ && !(time_name_.empty() && data_name_.empty());
    return file;
  }

private:
  using Symbols = std::vector<Agsym_t*>;

  /// The graph's attributes that have these names in any letter case, in this order.
  Symbols symbols(int kind, std::initializer_list<std::string_view> names) {
    Symbols found;
    for (const std::string_view name : names) {
      const auto first = std::ssize(found);
      for (Agsym_t* symbol = agnxtattr(graph_.get(), kind, nullptr); symbol != nullptr;
           symbol = agnxtattr(graph_.get(), kind, symbol)) {
        if (to_lower(symbol->name) == name) { // Graphviz's own `weight` comes after `Weight`.
          found.insert(symbol->name == name ? found.end() : found.begin() + first, symbol);
        }
      }
    }
    return found;
  }

  static std::string_view attribute(void* object, Agsym_t* symbol) {
    return symbol == nullptr ? "" : trim(agxget(object, symbol));
  }

  /// The first attribute with a unit of one of these kinds, or else the first with any value.
  Agsym_t* choose(void* object, const Symbols& candidates, std::initializer_list<Quantity> kinds) {
    Agsym_t* chosen = nullptr;
    for (Agsym_t* const symbol : candidates) {
      const std::string_view text = attribute(object, symbol);
      if (std::ranges::any_of(kinds, [&](Quantity kind) { return has_unit_of(text, kind); })) {
        chosen = symbol;
        break;
      }
      chosen = chosen == nullptr && !text.empty() ? symbol : chosen;
    }
    used_.insert(chosen);
    return chosen;
  }

  std::string first_of(void* object, const Symbols& candidates) {
    return without_marks(attribute(object, choose(object, candidates, {})));
  }

  void read_nodes() {
    const Symbols times = symbols(AGNODE, {"weight", "time", "cost", "size", "duration", "runtime",
                                           "exec_time", "execution_time", "wcet"});
    const Symbols labels = symbols(AGNODE, {"label"});
    const Symbols shapes = symbols(AGNODE, {"shape"});
    const std::array<std::pair<Symbols, Quantity>, 6> others{
        {{symbols(AGNODE, {"power"}), Quantity::power},
         {symbols(AGNODE, {"memory"}), Quantity::size},
         {symbols(AGNODE, {"storage"}), Quantity::size},
         {symbols(AGNODE, {"output"}), Quantity::size},
         {symbols(AGNODE, {"release"}), Quantity::time},
         {symbols(AGNODE, {"deadline"}), Quantity::time}}};
    Agraph_t* const graph = graph_.get();
    for (Agnode_t* node = agfstnode(graph); node != nullptr; node = agnxtnode(graph, node)) {
      numbers_.emplace(node, nodes_.size());
      DrawnNode& drawn = nodes_.emplace_back();
      drawn.name = without_marks(agnameof(node));
      const auto found = survey_.node_lines.find(drawn.name);
      drawn.line = found == survey_.node_lines.end() ? survey_.first_line : found->second;
      drawn.label = without_marks(attribute(node, labels.back()));
      drawn.is_label_html = aghtmlstr(agxget(node, labels.back())) != 0;
      drawn.shape = first_of(node, shapes);
      if (Agsym_t* const time = choose(node, times, {Quantity::time})) {
        drawn.time = attribute(node, time);
        time_name_ = time_name_.empty() ? time->name : time_name_;
      }
      for (const auto& [candidates, kind] : others) {
        if (!candidates.empty() && has_unit_of(attribute(node, candidates.front()), kind)) {
          drawn.keys.set(to_lower(candidates.front()->name),
                         value_at(first_of(node, candidates), drawn.line));
        }
      }
      has_sizes_ = has_sizes_ || drawn.keys.find("output") != nullptr;
    }
    if (time_name_.empty() ||
        std::ranges::all_of(nodes_, [](const DrawnNode& node) { return node.label == "\\N"; })) {
      used_.insert(labels.back());
    }
  }

  /// For an arc that has none of the usual attributes. Any other that may be its cost is refused.
  Agsym_t* amount_in_label(Agedge_t* arc, int line) {
    for (Agsym_t* symbol = agnxtattr(graph_.get(), AGEDGE, nullptr); symbol != nullptr;
         symbol = agnxtattr(graph_.get(), AGEDGE, symbol)) {
      const std::string_view text = attribute(arc, symbol);
      const bool is_label = to_lower(symbol->name) == "label";
      const bool has_unit = has_unit_of(text, Quantity::time) || has_unit_of(text, Quantity::size);
      if (is_label && has_unit) {
        used_.insert(symbol);
        return symbol;
      }
      const bool is_number = !text.empty() && read_quantity(text, Quantity::number).fault.empty();
      if (!time_name_.empty() && (has_unit || (is_label && is_number))) {
        findings_.fail(line, fmt::format("an arc's {} of {} may be its transfer time or its size; "
                                         "call it Weight, or give such arcs a Weight of 0",
                                         printable(symbol->name), in_quotes(text)));
      }
    }
    return nullptr;
  }

  void read_arcs() {
    const Symbols amounts = symbols(AGEDGE, {"weight", "data", "cost", "size", "bytes", "volume",
                                             "time", "delay", "comm", "transfer_time"});
    Agraph_t* const graph = graph_.get();
    for (Agnode_t* node = agfstnode(graph); node != nullptr; node = agnxtnode(graph, node)) {
      DrawnNode& child = nodes_[numbers_.at(node)];
      for (Agedge_t* arc = agfstin(graph, node); arc != nullptr; arc = agnxtin(graph, arc)) {
        DrawnArc& drawn = child.arcs.emplace_back();
        drawn.parent = numbers_.at(agtail(arc));
        const auto listed = survey_.arc_lines.find({nodes_[drawn.parent].name, child.name});
        drawn.line = listed == survey_.arc_lines.end() ? child.line : listed->second;
        Agsym_t* amount = choose(arc, amounts, {Quantity::time, Quantity::size});
        amount = amount != nullptr ? amount : amount_in_label(arc, drawn.line);
        if (amount != nullptr) {
          const std::string name = to_lower(amount->name);
          drawn.amount = attribute(arc, amount);
          drawn.is_named_as_size =
              name == "data" || name == "size" || name == "bytes" || name == "volume";
          has_sizes_ = has_sizes_ || name == "bytes" || has_unit_of(drawn.amount, Quantity::size);
          data_name_ = data_name_.empty() ? amount->name : data_name_;
        }
      }
    }
  }

  /// A problem has sizes alone, so a time becomes the size that takes so long on the assumed links.
  Node data_of(const DrawnArc& arc) {
    const Reading time = read_quantity(arc.amount, Quantity::time);
    if (!time.fault.empty() ||
        !(has_unit_of(arc.amount, Quantity::time) || (has_sizes_ && !arc.is_named_as_size))) {
      return value_at(arc.amount, arc.line);
    }
    if (options_.platform) {
      findings_.add(
          arc.line, "",
          fmt::format(
              "{} is a transfer time, but with --platform an arc needs a size, as in data=\"1 MB\"",
              in_quotes(arc.amount)));
    }
    const double bandwidth = options_.bandwidth.value_or(has_sizes_ ? default_bandwidth : 1);
    return value_at(fmt::format("{}", time.value * bandwidth), arc.line);
  }

  void add_task(const DrawnNode& node) {
    std::vector<Node>& keys =
        draft_.add_task(node.name, node.line, value_at(node.time, node.line)).items();
    keys.insert(keys.end(), node.keys.items().begin(), node.keys.items().end());
    for (const DrawnArc& arc : node.arcs) {
      draft_.add_arc(nodes_[arc.parent].name, node.name, arc.line, data_of(arc));
    }
  }

  void leave_out_others(int kind, std::string_view owner) {
    std::vector<std::string> others;
    for (Agsym_t* symbol = agnxtattr(graph_.get(), kind, nullptr); symbol != nullptr;
         symbol = agnxtattr(graph_.get(), kind, symbol)) {
      if (!used_.contains(symbol)) {
        others.push_back(without_marks(symbol->name));
      }
    }
    if (!others.empty()) {
      draft_.leave_out(fmt::format("the {} attribute{} {}", owner, others.size() == 1 ? "" : "s",
                                   some_of(others)));
    }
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
  const LoadOptions& options_;
  Findings& findings_;
  Draft draft_;
  DotGraph graph_;
  std::vector<DrawnNode> nodes_;
  std::unordered_map<Agnode_t*, std::size_t> numbers_;
  std::set<Agsym_t*> used_;
  std::string time_name_; ///< The first attribute that gave a node's time.
  std::string data_name_; ///< The same for an arc's amount.
  bool has_sizes_ = false;
};

} // namespace

Imported import_dot(const ImportRequest& request) {
  const std::size_t skipped = lines_before_dot(request.text);
  std::string_view rest = request.text;
  for (std::size_t line = 0; line < skipped; ++line) {
    rest.remove_prefix(rest.find('\n') + 1);
  }
  if (skipped > 0) {
    request.findings.note(
        fmt::format("passed over {} before the graph", count_of(skipped, "line")));
  }
  const std::string text = std::string(skipped, '\n').append(rest);
  const std::vector<DotSurvey> graphs = survey_dot(text, request.findings);
  const std::optional<std::size_t> picked = request.picked(graphs.size());
  if (!picked && graphs.size() != 1) {
    request.findings.fail(0, fmt::format("the file holds {}; choose one with --pick N",
                                         count_of(graphs.size(), "graph")));
  }
  static std::mutex cgraph_state; // Its parser keeps its state in globals.
  const std::scoped_lock lock(cgraph_state);
  return DotReader(graphs[picked.value_or(0)], request).read();
}

} // namespace tercet::io
