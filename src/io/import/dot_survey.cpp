#include "io/import/dot_survey.hpp"

#include "io/import/dot_tokens.hpp"
#include "io/text/limits.hpp"
#include "io/text/strings.hpp"
#include "model/size_limits.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <unordered_set>

namespace tercet::io {
namespace {

constexpr char percent_mark = '\x01';

/// Counts never fall below cgraph's, but may lie above them.
class DotSurveyor {
public:
  DotSurveyor(std::string_view text, Findings& findings)
      : findings_(findings), tokens_(text), start_(text.data()) {}

  std::vector<DotSurvey> run() {
    for (DotToken token = tokens_.next(); token.kind != 0;) {
      const char* const end = tokens_.position();
      const DotToken next = tokens_.next();
      look_at(token, next, end);
      check_limits(token.line);
      last_ = std::exchange(token, next);
    }
    if (!groups_.empty()) {
      findings_.fail(last_.line, "not valid DOT: the file ends before its closing '}'");
    }
    if (last_.kind != '}') {
      findings_.fail(
          last_.line,
          graphs_.empty()
              ? "not valid DOT: expected a graph, as in digraph { a -> b }"
              : "not valid DOT: this line stands after the graph's closing '}'; delete it");
    }
    return std::move(graphs_);
  }

private:
  struct Group {
    std::string_view name;
    std::size_t nodes = 0;
    std::size_t tails = 0;   ///< Nodes to the left of the arc operator that is in force.
    std::size_t operand = 0; ///< Nodes of the latest operand.
  };

  void look_at(const DotToken& token, const DotToken& next, const char* end) {
    if (token.kind == DotToken::name && token.text.starts_with('%')) {
      copy_up_to(token.text.data());
      graph_.text += percent_mark;
    }
    if (token.kind == DotToken::unclosed) {
      findings_.fail(token.line, "not valid DOT: a string or a comment starts here and never ends");
    } else if (token.kind == '[' || token.kind == ']') {
      is_in_attributes_ = token.kind == '[';
    } else if (token.kind == DotToken::name && next.kind == '=') {
      attributes_.insert(token.text);
    } else if (token.kind == '{') {
      open_group(end);
    } else if (groups_.empty() || is_in_attributes_) {
      return;
    } else if (token.kind == '}') {
      close_group(end, token.line);
    } else if (token.kind == DotToken::arc) {
      groups_.back().tails = std::exchange(groups_.back().operand, 0);
      is_operand_open_ = true;
    } else if (token.kind == ',') {
      is_operand_open_ = true;
    } else if (token.kind == DotToken::name) {
      look_at_name(token, next);
    }
  }

  void look_at_name(const DotToken& token, const DotToken& next) {
    const auto is_keyword = [](const DotToken& word) { return to_lower(word.text) == "subgraph"; };
    const bool is_value = last_.kind == '=' || last_.kind == ':' || last_.kind == '+';
    if (is_value || (is_keyword(token) && next.kind != DotToken::arc) ||
        (next.kind == '{' && is_keyword(last_))) {
      return;
    }
    if (next.kind == DotToken::name && next.text.data() == token.text.data() + token.text.size()) {
      findings_.fail(token.line, fmt::format("not valid DOT: {} would be two nodes; a name that "
                                             "starts with a digit needs double quotes",
                                             in_quotes(std::string(token.text).append(next.text))));
    }
    if (last_.kind == DotToken::arc) {
      graph_.arc_lines.emplace(std::pair(last_node_, token.text), token.line);
    } else if (next.kind == '[') {
      graph_.node_lines[token.text] = token.line;
    }
    graph_.node_lines.emplace(token.text, token.line);
    last_node_ = token.text;
    start_operand();
    add_to_operand(1);
  }

  void start_operand() {
    if (!std::exchange(is_operand_open_, false)) {
      groups_.back().tails = 0;
      groups_.back().operand = 0;
    }
  }

  void add_to_operand(std::size_t nodes) {
    Group& group = groups_.back();
    group.nodes += nodes;
    group.operand += nodes;
    arcs_ += group.tails * nodes;
    memberships_ += (1 + group.tails) * nodes * groups_.size();
  }

  void copy_up_to(const char* end) { graph_.text.append(std::exchange(start_, end), end); }

  void open_group(const char* end) {
    if (groups_.empty()) { // Without Graphviz's usual default, no label would look like label="".
      copy_up_to(end);
      graph_.text += R"(node[label="\N"];)";
    } else {
      start_operand();
    }
    const bool is_named = last_.kind == DotToken::name && last_.text.data() != last_node_.data() &&
                          to_lower(last_.text) != "subgraph";
    groups_.push_back({.name = is_named ? last_.text : ""});
    ++group_count_;
  }

  void close_group(const char* end, int line) {
    Group group = groups_.back();
    groups_.pop_back();
    if (groups_.empty()) {
      copy_up_to(end);
      graphs_.push_back(std::exchange(graph_, {.first_line = line}));
      return;
    }
    if (!group.name.empty()) { // A subgraph that is opened again still has its nodes.
      group.nodes = named_groups_[group.name] += group.nodes;
    }
    add_to_operand(std::min(group.nodes, graph_.node_lines.size()));
  }

  void check_limits(int line) {
    constexpr std::size_t keywords = 3; // `graph`, `node` and `edge` are counted as nodes.
    constexpr std::size_t most_groups = 10'000;
    constexpr std::size_t most_attributes = 100;
    const std::size_t nodes = std::max(graph_.node_lines.size(), keywords) - keywords;
    findings_.fail_if_above(nodes, size_limits::tasks, "tasks", line);
    findings_.fail_if_above(arcs_, size_limits::arcs, "arcs", line);
    findings_.fail_if_above(groups_.size(), limits::nesting, "levels of nesting", line);
    findings_.fail_if_above(group_count_, most_groups, "graphs and subgraphs", line);
    findings_.fail_if_above(attributes_.size(), most_attributes, "names of attributes", line);
    findings_.fail_if_above(memberships_ + (nodes + arcs_) * attributes_.size() / 8, limits::values,
                            "values", line);
  }

  Findings& findings_;
  DotTokens tokens_;
  const char* start_;
  std::vector<DotSurvey> graphs_;
  DotSurvey graph_;
  std::vector<Group> groups_;
  std::unordered_map<std::string_view, std::size_t> named_groups_;
  std::unordered_set<std::string_view> attributes_;
  DotToken last_;
  std::string_view last_node_;
  bool is_in_attributes_ = false;
  bool is_operand_open_ = false;
  std::size_t arcs_ = 0;
  std::size_t memberships_ = 0; ///< Of nodes and arcs in graphs and subgraphs.
  std::size_t group_count_ = 0;
};

} // namespace

std::vector<DotSurvey> survey_dot(std::string_view text, Findings& findings) {
  return DotSurveyor(text, findings).run();
}

bool starts_like_dot(std::string_view text) {
  DotTokens tokens(text);
  const std::string first = to_lower(tokens.next().text.substr(0, 8));
  if (first != "digraph" && first != "graph" && first != "strict") {
    return false;
  }
  for (int ahead = 0; ahead < 3; ++ahead) {
    if (const char kind = tokens.next().kind; kind != DotToken::name) {
      return kind == '{' || first == "digraph";
    }
  }
  return first == "digraph";
}

std::size_t lines_before_dot(std::string_view text) {
  constexpr int most_lines = 1000;
  if (starts_like_dot(text)) {
    return 0;
  }
  for (Lines lines(text); lines.next() && lines.number() <= most_lines;) {
    const std::vector<std::string_view> words = split(lines.text(), " \t{", 2);
    if (!words.empty() &&
        (words.front() == "digraph" || (words.front() == "strict" && words.back() == "digraph"))) {
      return lines.number() - 1;
    }
  }
  return 0;
}

std::string without_marks(std::string_view text) {
  std::string plain(text);
  std::erase(plain, percent_mark);
  return plain;
}

} // namespace tercet::io
