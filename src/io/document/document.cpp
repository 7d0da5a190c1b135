#include "io/document/document.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace tercet::io {

Node::Node(double value) {
  if (std::isfinite(value)) {
    kind_ = Kind::number;
    std::array<char, 32> digits{};
    key_and_text_.assign(
        digits.data(), fmt::format_to(digits.data(), FMT_COMPILE("{}"), value == 0 ? 0.0 : value));
  }
}

Node Node::list(std::initializer_list<Node> items) {
  Node node(Kind::list, "");
  node.items_.assign(items);
  return node;
}

Node Node::table(std::initializer_list<Entry> entries) {
  Node node(Kind::table, "");
  node.items_.reserve(entries.size());
  for (const auto& [key, value] : entries) {
    // As `set`, but the key and the text are copied once.
    Node& item = node.items_.emplace_back(value.kind_, "", value.line_);
    item.key_and_text_.reserve(key.size() + value.text().size());
    item.key_and_text_.append(key).append(value.text());
    item.key_size_ = key.size();
    item.items_ = value.items_;
  }
  return node;
}

Node& Node::add(Node item) { return set({}, std::move(item)); }

Node& Node::set(std::string_view key, Node value) {
  value.set_key(key);
  return items_.emplace_back(std::move(value));
}

const Node* Node::find(std::string_view key) const {
  const auto found = std::ranges::find(items_, key, &Node::key);
  return is_table() && found != items_.end() ? &*found : nullptr;
}

const Node& Node::operator[](std::string_view key) const {
  static const Node none;
  const Node* const found = find(key);
  return found == nullptr ? none : *found;
}

void Node::set_key(std::string_view key) {
  if (key_size_ != 0 || !key.empty()) {
    key_and_text_.replace(0, key_size_, key);
    key_size_ = key.size();
  }
}

} // namespace tercet::io
