#pragma once

#include "io/document/document.hpp"
#include "io/text/findings.hpp"

#include <string>
#include <string_view>
#include <variant>

// These take decoded text.

namespace tercet::io {

struct SyntaxError {
  int line = 0;
  std::string cause;
};

std::variant<Node, SyntaxError> parse_json(std::string_view text, Findings& findings);
std::variant<Node, SyntaxError> parse_yaml(std::string_view text, Findings& findings);

/// JSON or YAML, whichever the text is.
Node parse_tree(std::string_view text, Findings& findings);

} // namespace tercet::io
