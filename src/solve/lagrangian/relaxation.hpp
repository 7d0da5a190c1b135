#pragma once

#include "solve/lagrangian/context.hpp"
#include "solve/lagrangian/costs.hpp"
#include "solve/lagrangian/drafts.hpp"
#include "solve/lagrangian/loads.hpp"
#include "solve/lagrangian/min_sum.hpp"
#include "solve/lagrangian/windows.hpp"

#include <algorithm>
#include <vector>

namespace tercet::lagrangian {

enum class Verdict { open, closed, stopped };

/// How hard to work on a node's multipliers.
struct Effort {
  int steps;
  int patience; ///< Steps without gain before the step size is halved.
  bool loads_at_every_step;
};

/// A large problem has many paths to balance, and little else will raise its bound.
inline Effort first_effort(int tasks) {
  const int steps = std::clamp(tasks, 100, 600);
  return {steps, steps / 25, true};
}

inline constexpr Effort round_effort{30, 4, true};
inline constexpr Effort node_effort{4, 1, false};

/// Bounds a node by leaving out contention and pricing latency and budgets, and drops the options
/// that cannot get under the cutoff.
class Relaxation {
public:
  explicit Relaxation(const Context& context);

  /// Looks only for schedules under `ceiling` that beat the incumbent. If the node stays open,
  /// `drafts()` has a best draft of it.
  Verdict tighten(Node& node, double ceiling, Effort effort);

  [[nodiscard]] Drafts& drafts() { return drafts_; }
  /// In rough nanoseconds.
  [[nodiscard]] std::int64_t work() const { return work_; }
  [[nodiscard]] double cutoff() const { return std::min(ceiling_, context_.incumbent.cutoff()); }

private:
  Verdict propagate(Node& node);
  Verdict bound_without_rows(Node& node);
  double bound_with_rows(Node& node);
  Verdict prune(Node& node);
  Verdict climb(Node& node, Effort effort);
  void study_draft(Node& node, bool with_loads);
  Verdict settle(Node& node);
  void count_pass(const Node& node);

  const Context& context_;
  const Instance& instance_;
  Windows windows_;
  Loads loads_;
  Costs costs_;
  MinSum min_sum_;
  Drafts drafts_;
  Draft draft_;
  std::vector<Step> path_;
  double ceiling_ = unlimited;
  std::size_t options_when_propagated_ = 0;
  std::int64_t work_ = 0;
};

} // namespace tercet::lagrangian
