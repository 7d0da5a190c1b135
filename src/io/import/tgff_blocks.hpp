#pragma once

#include "io/text/findings.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace tercet::io {

struct TgffRow {
  int line = 0;
  std::vector<std::string_view> words;
};

/// `@LABEL number { ... }`: a graph or a table. A line such as `@HYPERPERIOD 8` has no rows.
struct TgffBlock {
  std::string label;
  std::string_view number;
  int line = 0;
  /// In lower case, from the comment that starts with "type"; the format has no other header.
  std::vector<std::string> columns;
  /// Names of the figures above the header, which describe the table as a whole.
  std::vector<std::string> attributes;
  std::vector<TgffRow> rows;

  [[nodiscard]] bool is_graph() const;
  [[nodiscard]] std::string name() const { return label + std::string(number); }
};

std::vector<TgffBlock> read_tgff_blocks(std::string_view text, Findings& findings);

} // namespace tercet::io
