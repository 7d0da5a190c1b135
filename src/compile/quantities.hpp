#pragma once

#include "compile/network.hpp"

#include <deque>
#include <memory>
#include <mutex>

namespace tercet::compile {

/// Numbers every table of a network, so that rows can name them. Safe across threads.
class Quantities {
public:
  /// The sums, by number. Budget b is sum `first_budget + b`.
  enum { objective, bans, first_budget };

  explicit Quantities(const Network& network);

  [[nodiscard]] const Network& network() const { return network_; }

  [[nodiscard]] static int length(int activity) { return activity; }
  [[nodiscard]] int delay(int lag) const { return activities_ + lag; }
  /// With overruns only.
  [[nodiscard]] int late_length(int activity) const { return first_late_ + activity; }
  /// How long the activity's twin runs after it, where they take turns. `absent` if they never do.
  [[nodiscard]] int turn_after(int activity) const { return turns_[activity]; }
  /// A sum's terms run from this to just before that of the next sum.
  [[nodiscard]] int first_term(int sum) const { return first_terms_[sum]; }
  [[nodiscard]] int sum_count() const { return static_cast<int>(first_terms_.size()) - 1; }
  /// The time for which a use holds its resource.
  [[nodiscard]] int time(int resource, int use) const { return first_uses_[resource] + use; }

  /// The uses come last. They are many and few are ever priced, so each is tabulated on demand.
  [[nodiscard]] int first_use() const { return first_uses_.front(); }
  [[nodiscard]] int count() const { return first_uses_.back(); }
  [[nodiscard]] const Table& table(int quantity) const {
    return quantity < first_use() ? *tables_[quantity] : table_of_use(quantity);
  }

private:
  struct Later {
    std::once_flag is_made;
    std::unique_ptr<Table> table;
  };

  [[nodiscard]] const Table& table_of_use(int quantity) const;

  const Network& network_;
  int activities_;
  int first_late_ = 0;
  std::vector<const Table*> tables_;
  std::vector<int> turns_;
  std::deque<Table> turn_tables_;
  std::vector<int> first_terms_;
  std::vector<int> first_uses_;
  mutable std::vector<Later> uses_;
};

} // namespace tercet::compile
