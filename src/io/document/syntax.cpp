#include "io/document/syntax.hpp"

#include "io/text/decoding.hpp"
#include "io/text/strings.hpp"

#include <optional>
#include <utility>

namespace tercet::io {

Node parse_tree(std::string_view text, Findings& findings) {
  const std::string_view start = trim(text);
  std::optional<SyntaxError> error;
  if (start.starts_with('{') || start.starts_with('[') || start.starts_with('/')) {
    auto json = parse_json(text, findings);
    if (auto* root = std::get_if<Node>(&json)) {
      return std::move(*root);
    }
    if (start.starts_with('/') || trim(start.substr(1)).starts_with('"')) {
      error = std::get<SyntaxError>(json);
    }
  }
  // YAML also covers what people do to JSON: trailing commas, single quotes, bare keys.
  if (!error || !start.starts_with('/')) {
    auto yaml = parse_yaml(text, findings);
    if (auto* root = std::get_if<Node>(&yaml)) {
      return std::move(*root);
    }
    if (!error) {
      error = std::get<SyntaxError>(yaml);
    }
  }
  findings.fail(error->line, error->cause);
}

Node parse_document(std::string_view bytes, const std::string& name) {
  Findings findings(name);
  Node root = parse_tree(decode_text(std::string(bytes), findings), findings);
  findings.throw_if_any();
  return root;
}

} // namespace tercet::io
