#pragma once

#include "model/model.hpp"
#include "model/tolerance.hpp"

#include <tercet/check.hpp>

#include <cmath>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace tercet::checking {

/// A copy whose names are known and whose core can run it. All but its start is by the problem's
/// figures, whatever the result says.
struct Listed {
  int task = 0;
  Copy copy = Copy::primary;
  int core = 0;
  int device = 0;
  double start = 0;
  double finish = 0;
  int level = 0;
  double length = 0; ///< It can be positive where `finish` rounds to `start`.
  double energy = 0;
  double log_reliability = 0;

  [[nodiscard]] int number() const { return 2 * task + static_cast<int>(copy); }
  [[nodiscard]] double failure() const { return -std::expm1(log_reliability); }
};

/// A schedule under examination, and what has been found wrong with it.
struct Listing {
  const Model& model;
  std::vector<std::vector<Listed>> copies; ///< By task.
  std::unordered_map<std::string_view, int> task_numbers;
  std::vector<Violation> violations;
  bool is_timed = true;

  void report(Rule rule, std::string message) { violations.push_back({rule, std::move(message)}); }

  /// Null if there is no such copy.
  [[nodiscard]] const Listed* find(int task, Copy copy) const;
  [[nodiscard]] const Listed* find(std::string_view task, Copy copy) const;
  /// "'detect'" or "the replica of 'detect'".
  [[nodiscard]] std::string name(const Listed& copy) const;
  [[nodiscard]] std::string device_name(int device) const;
};

std::string copy_name(std::string_view task, Copy copy);

/// Enough to show why an amount is over its limit.
inline constexpr int digits = 10;

/// Order in time has no tolerance but this share, for sums that were rounded in another order and
/// for times that were printed with 15 digits.
inline constexpr double rounding = 1e-13;

/// The most that a sum may be. Another order of adding may have left it just within the tolerance.
inline double most_within(double limit) { return with_tolerance(limit) * (1 + rounding); }
inline bool is_within(double amount, double limit) { return amount <= most_within(limit); }

inline bool is_before(double time, double other) {
  return time < other - rounding * std::abs(other);
}

/// Whether a result's `stated` finish is the true one, for something that begins at `start`.
bool is_same_finish(double stated, double start, double finish);

/// A time, with the digits that tell it from `other`.
std::string time_beside(double time, double other);

/// Resolves the result's names, and reports the copies that are unknown or misplaced.
Listing list_copies(const Model& model, const Result& result);

} // namespace tercet::checking
