#pragma once

#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace tercet::io {

/// A value of a YAML or JSON document. A scalar keeps its text as written, so that an id such as
/// `007` or `no` survives.
///
///     Node row = Node::table({{"method", "heft"}, {"latency", result.latency}});
///     row.set("route", transfer.route);
///     print(write_json(row));
class Node {
public:
  enum class Kind : std::uint8_t { null, boolean, number, text, list, table };
  using Entry = std::pair<std::string_view, Node>;

  // Implicit, so that a document can be written as it reads.
  Node() = default;
  Node(std::string_view text) : Node(Kind::text, text) {}
  Node(const std::string& text) : Node(Kind::text, text) {}
  Node(const char* text) : Node(Kind::text, text) {}
  Node(bool value) : Node(Kind::boolean, value ? "true" : "false") {}
  Node(double value); ///< In full precision; null unless it is finite.
  Node(std::integral auto value) : Node(Kind::number, std::to_string(value)) {}
  template <class T> Node(const std::optional<T>& value) : Node(value ? Node(*value) : Node()) {}
  template <class T> Node(const std::vector<T>& values) : Node(list()) {
    items_.assign(values.begin(), values.end());
  }

  Node(Kind kind, std::string_view text, int line = 0)
      : key_and_text_(text), line_(line), kind_(kind) {}
  static Node list(std::initializer_list<Node> items = {});
  static Node table(std::initializer_list<Entry> entries = {});

  /// Appends to a list, or to a table whose keys do not yet include `key`. Returns the new item.
  Node& add(Node item);
  Node& set(std::string_view key, Node value);

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] bool is_null() const { return kind_ == Kind::null; }
  [[nodiscard]] bool is_list() const { return kind_ == Kind::list; }
  [[nodiscard]] bool is_table() const { return kind_ == Kind::table; }
  [[nodiscard]] bool is_scalar() const { return !is_list() && !is_table(); }

  /// The key under which a table holds this value.
  [[nodiscard]] std::string_view key() const { return {key_and_text_.data(), key_size_}; }
  [[nodiscard]] std::string_view text() const {
    return std::string_view(key_and_text_).substr(key_size_);
  }

  /// The items of a list or the values of a table, in order.
  [[nodiscard]] const std::vector<Node>& items() const { return items_; }
  [[nodiscard]] std::vector<Node>& items() { return items_; }

  /// A table's value, by a linear search; a null node on line 0 if there is none.
  [[nodiscard]] const Node& operator[](std::string_view key) const;
  [[nodiscard]] const Node* find(std::string_view key) const;

  /// Counts from 1; 0 if the node was not read from a file.
  [[nodiscard]] int line() const { return line_; }
  void set_line(int line) { line_ = line; }

  /// Whether YAML gave this value a name for use elsewhere.
  [[nodiscard]] bool is_anchored() const { return is_anchored_; }
  void mark_anchored() { is_anchored_ = true; }

private:
  void set_key(std::string_view key);

  // A large problem has millions of nodes, so they are packed into 64 bytes.
  std::string key_and_text_;
  std::vector<Node> items_;
  int line_ = 0;
  std::uint32_t key_size_ : 28 = 0;
  Kind kind_ : 3 = Kind::null;
  bool is_anchored_ : 1 = false;
};

/// Both end with a line end, and put each item of a list of tables on a line of its own.
std::string write_json(const Node& root);
std::string write_yaml(const Node& root);

/// Reads YAML or JSON in any ordinary encoding. Throws InputError, which calls the file `name`.
Node parse_document(std::string_view bytes, const std::string& name);

} // namespace tercet::io
