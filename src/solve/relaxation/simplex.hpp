#pragma once

#include "solve/highs_api.hpp"
#include "solve/relaxation/root.hpp"

namespace tercet::relaxation {

/// The relaxation as a linear programme, on HiGHS. It has a variable for each mode, for each pair
/// of options that a table joins, and for each copy's start. Only its prices leave it, and any
/// prices are valid, so no proof rests on its arithmetic.
class Simplex {
public:
  enum class Status { working, solved, failed };

  /// Roughly how many variables it would have.
  static double size_for(const Root& root, const Node& node);

  /// With the lags, the deadlines and the budgets. HiGHS must be there.
  Simplex(const Root& root, const Node& node);

  void add(std::shared_ptr<const Row> row) { add_row({std::move(row)}); }
  void add(const Span& span);
  /// Closes the modes that the node has dropped, and takes over its least latency.
  void follow(const Node& node);

  /// Goes on for about this much work. Once solved, it may be given more rows.
  Status solve(std::int64_t work);

  // These are of the solution.
  [[nodiscard]] double value_of(int quantity) const;
  [[nodiscard]] double start(int copy) const { return values_[starts_[copy]] * second_; }
  [[nodiscard]] double latency() const { return values_[latency_column] * second_; }
  [[nodiscard]] double share_of(int mode) const;
  /// If the limits cannot all hold: the least share by which they must be passed.
  [[nodiscard]] double overload() const { return values_[overload_column]; }
  /// Gives a node that it follows the prices of the solution, and returns its messages.
  Shifts price(Node& node) const;

  /// In rough nanoseconds.
  [[nodiscard]] std::int64_t work() const { return work_; }
  [[nodiscard]] std::int64_t iterations() const { return iterations_; }

private:
  enum Column { latency_column, overload_column };

  /// start(from) + the row - start(to) <= 0. Either may be `absent`.
  struct TimedRow {
    std::shared_ptr<const Row> row;
    int from = absent;
    int to = absent;
    int number = 0;   ///< In the programme.
    double scale = 1; ///< That it is divided by there.
  };
  /// What a row of the programme adds to the messages, for each unit of its dual.
  struct Shift {
    int row = 0;
    Pair choices;
    int option = 0;
    double factor = 1;
  };
  /// The variables of a pair of choices, by cell; `absent` for one that cannot be taken.
  using Cells = std::vector<int>;

  int add_column(double low, double high);
  int end_row(double low, double high);
  void add_entry(int column, double factor);
  void add_option(int choice, int option, double factor);
  /// The one option that the choice can take here, or `absent` if it has several.
  [[nodiscard]] int only_option(int choice) const;
  template <class Visit> double expand(const compile::Table& table, Visit visit) const;
  void add_cells(Pair choices, const std::vector<const compile::Table*>& bans);
  void add_line_sums(Pair choices, const Cells& cells);
  void add_ban(const compile::Table& ban);
  void add_pairs();
  void add_times();
  void add_row(TimedRow timed);
  static void ask_to_stop(int event, const char* message, const HighsCallbackDataOut* data,
                          HighsCallbackDataIn* reply, void* self);
  void flush();
  void seek_least_overload();

  const Root& root_;
  const compile::Index& index_;
  const compile::Network& network_;
  const Node node_; ///< As it was at first.
  double second_;   ///< The programme's unit of time,
  double unit_;     ///< and of cost.
  highs::Instance highs_;
  std::vector<int>
      modes_; ///< By mode: its column; `absent` if its block has no other, or if it is closed.
  std::vector<int> starts_;                ///< By activity.
  std::vector<std::vector<char>> is_open_; ///< By choice and option, where needed.
  std::map<Pair, Cells> cells_;
  std::vector<TimedRow> rows_;
  std::vector<Shift> shifts_;
  // What HiGHS has yet to be given.
  std::vector<double> costs_, column_lows_, column_highs_, row_lows_, row_highs_, factors_;
  std::vector<HighsInt> row_starts_, columns_;
  std::vector<int> places_; ///< By column: in `factors_`, if it is in the row in hand.
  int row_count_ = 0;
  bool is_passed_ = false;
  bool seeks_overload_ = false;
  std::vector<double> values_;
  std::vector<double> duals_;
  std::int64_t iterations_ = 0;
  std::int64_t work_ = 0;
};

} // namespace tercet::relaxation
