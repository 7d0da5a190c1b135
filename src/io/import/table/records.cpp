#include "io/import/table/records.hpp"

#include "io/text/strings.hpp"

#include <algorithm>

namespace tercet::io {
namespace {

/// Of a cell, inside its quotes if it has them.
std::size_t leading_spaces(std::string_view text) {
  text.remove_prefix(text.starts_with('"') ? 1 : 0);
  return std::min(text.find_first_not_of(' '), text.size());
}

} // namespace

bool Records::next() {
  cells_.clear();
  indents_.clear();
  fault_ = {};
  const int first_line = next_line_;
  while (cells_.empty() && fault_.empty() && !rest_.empty()) {
    line_ = next_line_;
    for (std::size_t column = 0;; ++column) {
      const std::size_t empty_cells = std::min(rest_.find_first_not_of(separator_), rest_.size());
      column += empty_cells;
      rest_.remove_prefix(empty_cells);
      const std::size_t indent = leading_spaces(rest_);
      std::string cell = take_cell();
      if (!cell.empty() && column >= most_cells) {
        fault_ = "the row has more than the limit of 20000 cells";
      } else if (!cell.empty()) {
        cells_.resize(column);
        cells_.push_back(std::move(cell));
        indents_.resize(column);
        indents_.push_back(indent);
      }
      const bool is_last = !rest_.starts_with(separator_);
      rest_.remove_prefix(rest_.empty() ? 0 : 1);
      if (is_last) {
        break;
      }
    }
    ++next_line_;
  }
  follows_gap_ = line_ > first_line;
  return !cells_.empty() || !fault_.empty();
}

std::string Records::take_cell() {
  rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
  std::string cell = rest_.starts_with('"') ? take_quoted() : "";
  const auto ends_cell = [&](char byte) { return byte == separator_ || byte == '\n'; };
  const std::size_t size = std::ranges::find_if(rest_, ends_cell) - rest_.begin();
  cell += rest_.substr(0, size);
  rest_.remove_prefix(size);
  return std::string(trim(cell));
}

std::string Records::take_quoted() {
  std::string cell;
  while (rest_.starts_with('"')) {
    const std::size_t end = rest_.find('"', 1);
    if (end == std::string_view::npos) {
      fault_ = "a quote opens in this row and never closes";
      rest_ = {};
      break;
    }
    cell += rest_.substr(1, end - 1);
    rest_.remove_prefix(end + 1);
    cell += rest_.starts_with('"') ? "\"" : "";
  }
  next_line_ += static_cast<int>(std::ranges::count(cell, '\n'));
  return cell;
}

} // namespace tercet::io
