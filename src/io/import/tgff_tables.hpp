#pragma once

#include "io/import/draft.hpp"
#include "io/import/tgff_blocks.hpp"

#include <cstddef>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace tercet::io {

using TgffColumn = std::optional<std::size_t>;

/// A table with the first valid row of each type.
struct TypeTable {
  const TgffBlock* block;
  std::size_t amount; ///< The column of a task's time, or of an arc's size or time.
  TgffColumn power;
  std::unordered_map<std::string_view, const TgffRow*> rows;

  [[nodiscard]] Node cell(std::string_view type, TgffColumn column) const {
    const auto found = rows.find(type);
    return found == rows.end() || !column
               ? Node()
               : value_at(found->second->words[*column], found->second->line);
  }
};

/// The user chooses the labels of tables and the names of columns, so they are recognised by their
/// words.
struct TgffTables {
  TgffTables(const std::vector<TgffBlock>& blocks, Draft& draft, Findings& findings);

  std::vector<TypeTable> processors;
  std::optional<TypeTable> transfers;
  bool data_is_time = false;
  bool counts_bits = false;
  Node link = Node::table(); ///< What the file says of the links between processors.
};

} // namespace tercet::io
