#pragma once

#include "compile/selection.hpp"

#include <memory>
#include <vector>

namespace tercet::relaxation {

/// A quantity of the network, times a factor.
struct Term {
  int quantity = 0;
  double factor = 1;

  bool operator==(const Term&) const = default;
};

/// What every schedule of a node keeps to: terms + constant + per_second × latency <= 0. Any row
/// times a price may be added to the objective without raising it.
struct Row {
  std::vector<Term> terms;
  double constant = 0;
  /// -1 for a *row of time*, which is a length that the latency cannot be under.
  double per_second = -1;
  double scale = 1; ///< For any other row: the size that makes its excess compare with others'.

  [[nodiscard]] bool is_of_time() const { return per_second < 0; }
  /// The terms and the constant.
  [[nodiscard]] double at(const compile::Selection& selection) const;
};

/// `to` starts at least the sum of the terms after `from` ends: the work that lies between them.
struct Span {
  int from = 0;
  int to = 0;
  std::vector<Term> terms;
};

/// Rows with their Lagrange multipliers. Any that are not negative give a valid bound.
class Prices {
public:
  struct Entry {
    std::shared_ptr<const Row> row;
    double price = 0;
    double kept_price = 0;
  };

  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  /// These two add nothing if the row is there already.
  void add(const Row& row);
  void add(const std::shared_ptr<const Row>& row, double price = 0);

  /// A projected subgradient step towards the rows that the selection breaks at this latency, just
  /// so far that its priced value rises by `gain`. Returns false if it cannot rise.
  bool ascend(const compile::Selection& selection, double latency, Range latencies,
              double per_second, double gain);

  /// Remembers the prices; `restore` goes back to them, and drops the rows that have none.
  void keep();
  void restore();

private:
  void drop_idle_rows();

  std::vector<Entry> entries_;
};

} // namespace tercet::relaxation
