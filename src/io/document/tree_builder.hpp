#pragma once

#include "io/document/document.hpp"
#include "io/text/findings.hpp"

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tercet::io {

/// Stands for YAML's `<<`. It is not UTF-8, so no key of a file is like it.
inline constexpr std::string_view merge_key = "\xff<<";

/// Turns a parser's events into a tree, within the limits on size and nesting. A value in a table
/// gets the line of its key.
class TreeBuilder {
public:
  explicit TreeBuilder(Findings& findings) : findings_(findings) {}

  [[nodiscard]] bool expects_key() const;
  [[nodiscard]] std::size_t depth() const { return open_.size(); }

  void open(Node::Kind kind, int line);
  void key(std::string_view text, int line);

  /// Ends the innermost list or table, and hands it over to be added.
  Node close();

  /// `values` is the number of values in the node that have not passed through here before.
  void add(Node node, std::size_t values = 1);

  /// The root. Reports repeated keys only now, since a failed parse is to leave no trace.
  Node finish();

private:
  struct Open {
    Node node;
    std::string key;
    int key_line = 0; ///< 0 while a table waits for its next key.
  };
  struct Repeat {
    std::string key;
    int line;
    int first_line;
  };

  void drop_repeated_keys(Node& table);

  Findings& findings_;
  std::vector<Open> open_;
  std::vector<Repeat> repeats_;
  Node root_;
  std::size_t values_ = 0;
};

} // namespace tercet::io
