#pragma once

#include "compile/index.hpp"

namespace tercet::compile {

/// An option for each block, and the value of each table under them. Changing one block costs only
/// what depends on it.
class Selection {
public:
  /// What becomes of the blocks whose choices follow from others.
  enum class Derived { follow, stay_free };

  /// Each block must have an option, and starts with its first.
  Selection(const Index& index, Derived derived);

  /// The tables follow at the next `update`.
  void take(int block, int option);
  void update();
  /// `take_back` undoes all that has been taken since `keep`.
  void keep();
  void take_back();
  [[nodiscard]] bool has_changed() const { return !old_options_.empty(); }

  [[nodiscard]] const std::vector<int>& options() const { return options_; }
  [[nodiscard]] const Blocks::Mode& mode(int block) const {
    return index_.blocks.mode(index_.blocks.mode_of(options_[block]));
  }
  [[nodiscard]] const Picks& picks() const { return picks_; }

  [[nodiscard]] double value(int quantity) const {
    return quantity < std::ssize(values_) ? values_[quantity]
                                          : index_.quantities.table(quantity).at(picks_);
  }
  /// Of all but the uses.
  [[nodiscard]] const std::vector<double>& values() const { return values_; }
  [[nodiscard]] double length(int activity) const { return values_[activity]; }
  /// Minus infinity if the lag does not hold.
  [[nodiscard]] double delay(int lag) const { return values_[index_.quantities.delay(lag)]; }

  /// The objective's terms, and a budget's. Rounding builds up in them until `add_up`, which also
  /// keeps.
  [[nodiscard]] double cost() const { return sums_[Quantities::objective]; }
  [[nodiscard]] double spent(int budget) const { return sums_[Quantities::first_budget + budget]; }
  [[nodiscard]] double broken_bans() const { return sums_[Quantities::bans]; }
  void add_up();

private:
  /// A table, and the sum that it is a term of, if any.
  struct Cell {
    const double* values = nullptr;
    int rows = 0;
    int columns = 0;
    int width = 1;
    int sum = absent;
    Condition when = {};
  };

  void set(int choice, int pick);
  void refresh(int quantity);

  const Index& index_;
  Lists<int> dependents_; ///< By choice, like the next.
  Lists<int> readers_;    ///< The quantities.
  std::vector<Cell> cells_;
  std::vector<int> options_;
  Picks picks_;
  std::vector<double> values_;
  std::vector<double> sums_;
  std::vector<double> kept_sums_;
  std::vector<std::pair<int, int>> old_options_;
  std::vector<std::pair<int, int>> old_picks_;
  std::size_t updated_ = 0; ///< The tables have followed so many of those.
  std::vector<std::pair<int, double>> old_values_;
};

} // namespace tercet::compile
