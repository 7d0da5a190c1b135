#pragma once

#include "io/text/findings.hpp"

#include <cstddef>
#include <map>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

namespace tercet::io {

/// What cgraph does not tell about one graph of a DOT file: where it and its parts stand.
struct DotSurvey {
  std::string_view text;
  int first_line = 1;
  std::unordered_map<std::string_view, int> node_lines;
  std::map<std::pair<std::string_view, std::string_view>, int> arc_lines;
};

/// Also refuses a file that is past the limits, since cgraph cannot be stopped once it has started:
/// `{a b c} -> {d e f}` shows how a short file can hold very many arcs.
std::vector<DotSurvey> survey_dot(std::string_view text, Findings& findings);

/// Whether the first word after any comments is one that starts a graph.
bool starts_like_dot(std::string_view text);

} // namespace tercet::io
