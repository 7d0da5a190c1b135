#pragma once

#include "io/text/findings.hpp"

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

namespace tercet::io {

/// What cgraph does not tell about one graph of a DOT file: where it and its parts stand.
struct DotSurvey {
  /// The graph as cgraph must get it; see `without_marks`. Its nodes' default label is \N.
  std::string text;
  int first_line = 1;
  std::unordered_map<std::string_view, int> node_lines;
  std::map<std::pair<std::string_view, std::string_view>, int> arc_lines;
};

/// Also refuses a file that is past the limits, since cgraph cannot be stopped once it has started:
/// `{a b c} -> {d e f}` shows how a short file can hold very many arcs.
std::vector<DotSurvey> survey_dot(std::string_view text, Findings& findings);

/// Whether the first word after any comments is one that starts a graph.
bool starts_like_dot(std::string_view text);

/// How many lines, such as a program's log, stand before a line that starts a digraph.
std::size_t lines_before_dot(std::string_view text);

/// cgraph renames whatever starts with '%', so the survey puts a mark before it. This removes it.
std::string without_marks(std::string_view text);

} // namespace tercet::io
