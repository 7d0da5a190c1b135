#pragma once

#include "io/document/document.hpp"
#include "io/text/findings.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace tercet::io {

struct TgffRow {
  int line = 0;
  std::vector<std::string_view> words;
};

struct TgffAttribute {
  std::string name; ///< In lower case.
  std::string_view value;
  int line = 0;
};

/// `@LABEL number { ... }`: a graph or a table. A line such as `@HYPERPERIOD 8` has no rows.
struct TgffBlock {
  std::string label;
  std::string_view number;
  int line = 0;
  /// In lower case, from the comment that starts with "type"; the format has no other header.
  std::vector<std::string> columns;
  /// The figures above the header, which describe the table as a whole.
  std::vector<TgffAttribute> attributes;
  std::vector<TgffRow> rows;

  [[nodiscard]] bool is_graph() const;
  /// Null if there is none of that name.
  [[nodiscard]] Node attribute(std::string_view name) const;
  [[nodiscard]] std::string name() const { return label + std::string(number); }
};

std::vector<TgffBlock> read_tgff_blocks(std::string_view text, Findings& findings);

} // namespace tercet::io
