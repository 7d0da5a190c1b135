#include "compile/table.hpp"

#include <tercet/problem.hpp>

#include <utility>

namespace tercet::compile {

double Table::greatest() const {
  double most = -unlimited;
  for (const double value : values) {
    most = value == unlimited ? most : std::max(most, value);
  }
  return most;
}

void Table::simplify() {
  bool rows_differ = false;
  bool columns_differ = false;
  for (int row = 0; row < height(); ++row) {
    for (int column = 0; column < width; ++column) {
      rows_differ = rows_differ || at(row, column) != at(0, column);
      columns_differ = columns_differ || at(row, column) != at(row, 0);
    }
  }
  if (!columns_differ) {
    const int count = rows_differ ? height() : 1;
    for (int row = 0; row < count; ++row) {
      values[row] = at(row, 0);
    }
    values.resize(count);
    rows = rows_differ ? rows : no_choice;
    columns = no_choice;
    width = 1;
  } else if (!rows_differ) {
    values.resize(std::exchange(width, 1));
    rows = std::exchange(columns, no_choice);
  }
}

} // namespace tercet::compile
