#pragma once

#include "io/import/table/sheet.hpp"
#include "io/text/findings.hpp"

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace tercet::io {

/// Reads the numbers of a table, in the light of their columns.
class Amounts {
public:
  explicit Amounts(const Sheet& sheet);

  struct Text {
    std::string text; ///< With its unit and a decimal point, as a problem file would have it.
    std::string fault;
  };
  [[nodiscard]] Text text(const TableRow& row, std::size_t column) const;

  /// In base units; nothing if the cell is empty or bad.
  [[nodiscard]] std::optional<double> value(const TableRow& row, std::size_t column) const;

  /// Says how a planner's durations are read, and refuses those that need its calendar.
  void check_durations(Findings& findings) const;

private:
  /// What the clear numbers, such as 0,5 and 1,200.5, show about unclear ones, such as 1,500.
  struct Marks {
    bool decimal_point = false;
    bool decimal_comma = false;
    bool thousands_point = false;
    bool thousands_comma = false;
  };

  [[nodiscard]] std::optional<char> decimal_mark(char unclear, std::size_t column) const;
  [[nodiscard]] std::string unit_for(const TableRow& row, std::size_t column) const;
  void assign_units(std::size_t unit_column);

  const Sheet& sheet_;
  std::vector<Marks> marks_; ///< By column.
  Marks all_marks_;
  std::vector<std::optional<std::size_t>> unit_columns_; ///< By the column that they serve.
};

} // namespace tercet::io
