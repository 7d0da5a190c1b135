#pragma once

#include <algorithm>
#include <vector>

namespace tercet::compile {

inline constexpr int no_choice = -1;

/// By choice: the number of the option that is taken.
using Picks = std::vector<int>;

/// A quantity that depends on two choices, on one, or on none. An infinite entry is one that can
/// never be picked.
struct Table {
  int rows = no_choice;
  int columns = no_choice; ///< Set only if `rows` is.
  int width = 1;
  std::vector<double> values = {0};

  [[nodiscard]] int height() const { return static_cast<int>(values.size()) / width; }
  [[nodiscard]] double at(int row, int column) const { return values[row * width + column]; }
  [[nodiscard]] double at(const Picks& picks) const {
    return at(rows == no_choice ? 0 : picks[rows], columns == no_choice ? 0 : picks[columns]);
  }
  [[nodiscard]] double least() const { return std::ranges::min(values); }
  /// Of the finite entries.
  [[nodiscard]] double greatest() const;
  [[nodiscard]] bool is_zero() const { return rows == no_choice && values[0] == 0; }

  /// Drops each choice that makes no difference.
  void simplify();
};

} // namespace tercet::compile
