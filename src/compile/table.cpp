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
  const bool rows_differ = !std::equal(values.begin() + width, values.end(), values.begin());
  bool columns_differ = false;
  for (auto row = values.begin(); width > 1 && row != values.end() && !columns_differ;
       row += width) {
    columns_differ = !std::equal(row + 1, row + width, row);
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
