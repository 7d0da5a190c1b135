#pragma once

#include "io/document/document.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace tercet::io {

/// The value on one line.
std::string write_inline(const Node& value, bool is_yaml);

/// Changes values in the text of a YAML or JSON document, and leaves its comments and layout alone.
/// It does not follow aliases, so the caller should read the outcome back to see that it is right.
class TextEditor {
public:
  /// Where a value is in the text.
  struct Place {
    Node::Kind kind = Node::Kind::null;
    std::string key;
    std::size_t key_end = 0;
    std::size_t begin = 0;
    std::size_t end = 0;
    std::size_t column = 0; ///< Of its keys or dashes.
    bool is_flow = false;
    std::vector<Place> items;

    [[nodiscard]] const Place* find(std::string_view name) const;
  };

  /// The text is decoded, and has been read as a document before.
  TextEditor(std::string text, bool is_yaml);

  /// Null if the text is not YAML.
  [[nodiscard]] const Place& root() const { return root_; }

  void set(const Place& table, std::string_view key, const Node& value);
  void replace_item(const Place& list, std::size_t index, const std::vector<Node>& items);

  [[nodiscard]] std::string text() const;

private:
  struct Edit {
    std::size_t begin = 0;
    std::size_t end = 0;
    std::string text;
  };

  std::string text_;
  bool is_yaml_;
  Place root_;
  std::vector<Edit> edits_;
};

} // namespace tercet::io
