#pragma once

#include "solve/lagrangian/decision.hpp"

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

namespace tercet::lagrangian {

struct Draft;
struct Instance;

/// A copy in a row.
struct Step {
  static constexpr int from_start = -1;
  static constexpr int by_order = -2;

  int copy = 0;
  int arc = from_start; ///< How a path came to it: by a workflow arc, or one of the two constants.
  double share = 1;     ///< For a load: how much of the resource it takes.

  bool operator==(const Step&) const = default;
};

/// A length, linear in the modes, that the latency cannot be under: a path of copies, or the load
/// that some copies put on one resource.
struct Row {
  int first_step = 0;
  int end_step = 0;
  std::optional<Spot> load_on; ///< For a load: where its copies count.
  double constant = 0;         ///< For a load: the time before its first copy and after its last.
  double weight = 0;
  double kept_weight = 0;
};

/// What a step's copy adds to a row in this mode, transfers aside.
inline double own_length(const Row& row, const Step& step, const Mode& mode) {
  const int slot = slot_of(step.copy);
  if (row.load_on) {
    const bool is_there =
        slot < mode.copies && mode.device[slot] == row.load_on->device &&
        (row.load_on->pool == any_pool || row.load_on->pool == mode.sole_pool[slot]);
    return is_there ? step.share * mode.time[slot] : 0;
  }
  return mode.time[slot] + (step.arc == Step::by_order ? 0 : mode.wait_before(slot));
}

/// What it costs to use up a limit.
struct Prices {
  std::vector<double> device_energy;
  double energy = 0;
  double log_reliability = 0;

  [[nodiscard]] bool any() const {
    return energy > 0 || log_reliability > 0 || std::ranges::max(device_energy) > 0;
  }
};

/// The Lagrange multipliers of a search node. Any that are not negative give a valid bound.
class Multipliers {
public:
  Multipliers() = default;
  explicit Multipliers(int device_count);

  [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }
  [[nodiscard]] std::span<const Step> steps(const Row& row) const {
    return {steps_.data() + row.first_step, steps_.data() + row.end_step};
  }
  [[nodiscard]] const Prices& prices() const { return prices_; }

  /// Adds a row with no weight, unless it is there already.
  void add(Row row, std::span<const Step> steps);

  /// Moves towards the limits and rows that the draft breaks, just far enough that the draft's
  /// Lagrangian value rises by `gain`. Returns false if it cannot rise.
  bool ascend(const Instance& instance, const Draft& draft, Range latency, double gain);

  /// Remembers the present values; `restore` goes back to them and drops the rows left idle.
  void keep();
  void restore();

private:
  [[nodiscard]] double length(const Instance& instance, const Draft& draft, const Row& row) const;
  void drop_idle_rows();

  std::vector<Step> steps_;
  std::vector<Row> rows_;
  Prices prices_;
  Prices kept_prices_;
};

} // namespace tercet::lagrangian
