#pragma once

#include "io/document/document.hpp"
#include "io/document/suggestions.hpp"
#include "io/text/findings.hpp"
#include "io/text/units.hpp"
#include "model/names.hpp"

#include <tercet/problem.hpp>

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

namespace tercet::io {

/// Reads typed values out of a document. A bad value is reported and read as if it were left out,
/// so that reading goes on. A null node is a value that is left out.
class FieldReader {
public:
  explicit FieldReader(Findings& findings) : findings_(findings) {}

  /// Names the item that the following mistakes are in, such as "task 'detect'".
  void enter(std::string_view kind, std::string_view id = {}, std::size_t number = 0);

  /// `key` says where the node is within the item; by default its own key does.
  void report(const Node& node, std::string cause, std::string_view key = {});
  [[nodiscard]] bool was_reported(const Node& node) const { return reported_.contains(&node); }

  /// Whether the node is a table. Reports it if it is anything else but null, and its unknown keys.
  bool expect_table(const Node& node, Words known, std::string_view key = {});
  void report_unknown_key(const Node& table, const Node& item, Words known,
                          std::string_view key = {});

  /// The table's value. Reports its absence, unless a misspelling of the key has been reported.
  const Node& require(const Node& table, std::string_view key);

  /// The items of a list; any other value stands for a list of one.
  static std::span<const Node> one_or_many(const Node& node);
  std::span<const Node> list(const Node& node);

  std::string name(const Node& node, std::string_view key = {});
  std::vector<std::string> names(const Node& node);
  std::optional<double> quantity(const Node& node, Quantity kind, std::string_view key = {});
  bool is_true(const Node& node);

  template <class Enum> Enum choice(const Node& node, Enum otherwise) {
    const std::optional<std::size_t> index = choose(node, names_of<Enum>);
    return index ? static_cast<Enum>(*index) : otherwise;
  }

  // Parts that problems and results have in common.
  void check_version(const Node& root);
  /// Those that are keys of the table, but for `except`.
  Limits limits(const Node& table, std::string_view except = {});
  Weights weights(const Node& node);
  Ranges ranges(const Node& node);

private:
  [[nodiscard]] std::string place(std::string_view key) const;
  std::optional<std::size_t> choose(const Node& node, Words choices);
  std::optional<Range> range(const Node& node, Quantity kind);

  Findings& findings_;
  std::string_view kind_;
  std::string_view id_;
  std::size_t number_ = 0;
  std::unordered_set<const Node*> reported_;
};

} // namespace tercet::io
