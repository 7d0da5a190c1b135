#include "io/import/dot_survey.hpp"

#include "io/text/limits.hpp"
#include "io/text/strings.hpp"
#include "model/size_limits.hpp"

#include <algorithm>
#include <string>
#include <unordered_set>

namespace tercet::io {
namespace {

struct DotToken {
  static constexpr char name = 'n';
  static constexpr char arc = '>';
  static constexpr char unclosed = '"';

  char kind = 0; ///< One of the above, a punctuation mark, or 0 at the end.
  std::string_view text;
  int line = 0;
};

class DotTokens {
public:
  explicit DotTokens(std::string_view text) : rest_(text) {}

  [[nodiscard]] const char* position() const { return rest_.data(); }

  DotToken next() {
    skip_blanks_and_comments();
    const int line = line_;
    if (rest_.empty()) {
      return {0, {}, line};
    }
    if (rest_.starts_with("->") || rest_.starts_with("--")) {
      return {DotToken::arc, take(2), line};
    }
    if (rest_.front() == '"' || rest_.front() == '<' || rest_.starts_with("/*")) {
      const std::size_t size = rest_.front() == '/' ? 0 : quoted_size();
      return size == 0 ? DotToken{DotToken::unclosed, take(rest_.size()), line}
                       : DotToken{DotToken::name, take(size).substr(1, size - 2), line};
    }
    const std::size_t size = word_size();
    const char kind = rest_.front() == '>' ? '?' : rest_.front();
    return size == 0 ? DotToken{kind, take(1), line} : DotToken{DotToken::name, take(size), line};
  }

private:
  std::string_view take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    line_ += static_cast<int>(std::ranges::count(taken, '\n'));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  void skip_blanks_and_comments() {
    while (!rest_.empty()) {
      if (rest_.front() == ' ' || rest_.front() == '\t' || rest_.front() == '\n') {
        take(1);
      } else if (rest_.starts_with('#') || rest_.starts_with("//")) {
        take(rest_.find('\n'));
      } else if (rest_.starts_with("/*") && rest_.find("*/", 2) != std::string_view::npos) {
        take(rest_.find("*/", 2) + 2);
      } else {
        return;
      }
    }
  }

  /// Of a quoted or an HTML string, with its marks; 0 if it never ends.
  [[nodiscard]] std::size_t quoted_size() const {
    const bool is_html = rest_.front() == '<';
    int depth = 1;
    for (std::size_t at = 1; at < rest_.size(); ++at) {
      if (is_html) {
        depth += (rest_[at] == '<' ? 1 : 0) - (rest_[at] == '>' ? 1 : 0);
      } else if (rest_[at] == '\\') {
        ++at;
      } else if (rest_[at] == '"') {
        depth = 0;
      }
      if (depth == 0) {
        return at + 1;
      }
    }
    return 0;
  }

  /// A numeral ends at its second point or its first letter, as it does for cgraph.
  [[nodiscard]] std::size_t word_size() const {
    const auto is_in_word = [](char byte) {
      return is_letter(byte) || is_digit(byte) || byte == '_' ||
             static_cast<unsigned char>(byte) >= 0x80;
    };
    const auto end_of = [&](std::size_t start, auto is_inside) -> std::size_t {
      return std::find_if_not(rest_.begin() + start, rest_.end(), is_inside) - rest_.begin();
    };
    if (is_in_word(rest_.front()) && !is_digit(rest_.front())) {
      return end_of(0, is_in_word);
    }
    const std::size_t whole = end_of(rest_.starts_with('-') ? 1 : 0, is_digit);
    return rest_.substr(whole).starts_with('.') ? end_of(whole + 1, is_digit) : whole;
  }

  std::string_view rest_;
  int line_ = 1;
};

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
      findings_.fail(last_.line, "not valid DOT: expected a graph, as in digraph { a -> b }");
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
    if (token.kind == DotToken::unclosed) {
      findings_.fail(token.line, "not valid DOT: a string or a comment starts here and never ends");
    } else if (token.kind == '[' || token.kind == ']') {
      is_in_attributes_ = token.kind == '[';
    } else if (token.kind == DotToken::name && next.kind == '=') {
      attributes_.insert(token.text);
    } else if (token.kind == '{') {
      open_group();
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

  void open_group() {
    if (!groups_.empty()) {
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
      graph_.text = {std::exchange(start_, end), end};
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

} // namespace tercet::io
