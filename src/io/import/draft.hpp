#pragma once

#include "io/document/document.hpp"
#include "io/import/importers.hpp"
#include "io/text/findings.hpp"

#include <cstddef>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace tercet::io {

/// Text from a line of the file, or null if there is none.
Node value_at(std::string_view text, int line);
Node table_at(int line);

/// A bare number gets this unit; any other value stays as it is.
Node with_unit(Node value, std::string_view unit);

/// The first few of these names in quotes, and how many more there are.
std::string some_of(const std::vector<std::string>& names);

/// Gathers the tasks and arcs that an importer meets, in any order.
class Draft {
public:
  explicit Draft(Findings& findings) : findings_(findings) {}

  /// Returns the task's table, which is valid until the next call. A null time is left out.
  Node& add_task(std::string_view id, int line, Node time);

  /// An arc that repeats an earlier one, with the same data, is the same arc.
  void add_arc(std::string_view parent, std::string_view child, int line, Node data = {});

  [[nodiscard]] bool has_task(std::string_view id) const {
    return numbers_.contains(std::string(id));
  }

  /// Null if there is no such task; valid until the next `add_task`.
  Node* find_task(std::string_view id);

  /// Something of the file that a problem cannot express. One note lists them all.
  void leave_out(std::string what);

  /// `where_times_belong` is the advice for a file in which no task has a time.
  Imported finish(std::string_view name, std::string_view where_times_belong);

private:
  void attach_arcs();

  Findings& findings_;
  Node tasks_ = Node::list();
  std::unordered_map<std::string, std::size_t> numbers_;
  std::unordered_map<std::string, Node> arcs_into_;
  std::size_t arc_count_ = 0;
  std::vector<std::string> left_out_;
  bool has_times_ = false;
};

} // namespace tercet::io
