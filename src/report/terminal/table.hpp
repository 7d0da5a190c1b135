#pragma once

#include "report/terminal/style.hpp"

#include <string>
#include <utility>
#include <vector>

namespace tercet {

enum class Align { left, right };

/// Aligned columns for a terminal. Cells may hold users' names: control characters are escaped.
class Table {
public:
  struct Column {
    std::string title;
    Align align = Align::left;
  };

  struct Cell {
    Cell(std::string content, Tone shade = Tone::plain) : text(std::move(content)), tone(shade) {}
    Cell(const char* content) : text(content) {}

    std::string text;
    Tone tone = Tone::plain;
  };

  /// If every title is empty, the table has no heading.
  explicit Table(std::vector<Column> columns);

  /// A short row is filled with empty cells. A column that stays empty takes no room.
  void add_row(std::vector<Cell> cells);

  /// Each line ends in a newline. To fit the width, long cells in left-aligned columns break
  /// at spaces, and a name that still does not fit is shortened. Right-aligned ones, meant for
  /// figures, stay whole.
  [[nodiscard]] std::string render(const Style& style) const;

  /// The columns that `render` takes.
  [[nodiscard]] int width(const Style& style) const;

private:
  [[nodiscard]] std::vector<int> fit_widths(int room) const;
  [[nodiscard]] std::string render_row(const std::vector<Cell>& row, const std::vector<int>& widths,
                                       const Style& style) const;

  std::vector<Column> columns_;
  std::vector<std::vector<Cell>> rows_;
};

} // namespace tercet
