#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace tercet::io {

/// Walks through the rows of CSV that are not empty. Quoting is that of RFC 4180, and blanks around
/// a cell are dropped.
class Records {
public:
  static constexpr std::size_t most_cells = 20'000;

  Records(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  bool next();

  /// Without the empty cells at the end.
  [[nodiscard]] const std::vector<std::string>& cells() const { return cells_; }
  [[nodiscard]] std::size_t indent(std::size_t column) const { return indents_[column]; }
  /// Whether an empty row stands before this one.
  [[nodiscard]] bool follows_gap() const { return follows_gap_; }
  [[nodiscard]] int line() const { return line_; }
  [[nodiscard]] char separator() const { return separator_; }

  /// What is wrong with this row, if anything.
  [[nodiscard]] std::string_view fault() const { return fault_; }

private:
  std::string take_cell();
  std::string take_quoted();

  std::string_view rest_;
  char separator_;
  std::vector<std::string> cells_;
  std::vector<std::size_t> indents_;
  bool follows_gap_ = false;
  std::string_view fault_;
  int line_ = 0;
  int next_line_ = 1;
};

} // namespace tercet::io
