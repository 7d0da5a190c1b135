#include "report/terminal/table.hpp"

#include "model/wording.hpp"
#include "report/terminal/text_layout.hpp"

#include <algorithm>
#include <numeric>

namespace tercet {
namespace {

constexpr int column_gap = 2;
constexpr int narrowest_shortened_column = 24;

int total_width(const std::vector<int>& widths) {
  return std::accumulate(widths.begin(), widths.end(), -column_gap, [](int sum, int width) {
    return width > 0 ? sum + width + column_gap : sum;
  });
}

} // namespace

Table::Table(std::vector<Column> columns) : columns_(std::move(columns)) {
  if (std::ranges::any_of(columns_, [](const Column& column) { return !column.title.empty(); })) {
    std::vector<Cell> heading;
    for (const Column& column : columns_) {
      heading.emplace_back(column.title, Tone::strong);
    }
    add_row(std::move(heading));
  }
}

void Table::add_row(std::vector<Cell> cells) {
  cells.resize(columns_.size(), "");
  for (Cell& cell : cells) {
    cell.text = printable(cell.text);
  }
  rows_.push_back(std::move(cells));
}

std::vector<int> Table::fit_widths(int room) const {
  std::vector<int> widths(columns_.size());
  for (const std::vector<Cell>& row : rows_) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      widths[column] = std::max(widths[column], display_width(row[column].text));
    }
  }

  for (int excess = total_width(widths) - room; excess > 0; --excess) {
    int* widest = nullptr;
    for (std::size_t column = 0; column < widths.size(); ++column) {
      if (columns_[column].align == Align::left &&
          widths[column] > (widest == nullptr ? narrowest_shortened_column : *widest)) {
        widest = &widths[column];
      }
    }
    if (widest == nullptr) {
      break;
    }
    --*widest;
  }
  return widths;
}

int Table::width(const Style& style) const { return total_width(fit_widths(style.width)); }

std::string Table::render_row(const std::vector<Cell>& row, const std::vector<int>& widths,
                              const Style& style) const {
  std::vector<std::vector<std::string>> pieces;
  std::size_t height = 1;
  for (std::size_t column = 0; column < row.size(); ++column) {
    const std::string& cell = row[column].text;
    const bool fits = display_width(cell) <= widths[column];
    pieces.push_back(fits ? std::vector{cell} : wrap(cell, widths[column]));
    height = std::max(height, pieces.back().size());
  }
  std::string text;
  for (std::size_t level = 0; level < height; ++level) {
    std::string line;
    for (std::size_t column = 0; column < row.size(); ++column) {
      pieces[column].resize(height);
      const std::string piece = shorten(pieces[column][level], widths[column]);
      const std::string padding = repeat(" ", widths[column] - display_width(piece));
      const std::string painted = style.paint(piece, row[column].tone);
      line += columns_[column].align == Align::left ? painted + padding : padding + painted;
      line.append(widths[column] > 0 ? column_gap : 0, ' ');
    }
    line.erase(line.find_last_not_of(' ') + 1);
    text += line + "\n";
  }
  return text;
}

std::string Table::render(const Style& style) const {
  const std::vector<int> widths = fit_widths(style.width);
  std::string text;
  for (const std::vector<Cell>& row : rows_) {
    text += render_row(row, widths, style);
  }
  return text;
}

} // namespace tercet
