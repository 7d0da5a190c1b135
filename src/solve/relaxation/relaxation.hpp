#pragma once

#include "solve/local/list_scheduler.hpp"
#include "solve/relaxation/draft.hpp"
#include "solve/relaxation/loads.hpp"
#include "solve/relaxation/min_sum.hpp"
#include "solve/relaxation/root.hpp"

namespace tercet::relaxation {

enum class Verdict { open, closed, paused, stopped };

/// The subgradient steps for one node, and how far they have come.
struct Climb {
  int steps = 0;
  int patience = 1;               ///< Steps without gain before their size is halved.
  int steps_between_loads = 1000; ///< Looking for rows of loads costs as much as a step.
  double boldness = 1;
  double least_boldness = 0.01; ///< It ends there.
  int taken = 0;
  int stalls = 0;
  double best_bound = -unlimited;
};

/// Bounds a node by leaving out clashes and pricing its rows, and drops the options that cannot get
/// under the cutoff. The drafts that it meets on the way are list-scheduled and offered.
class Relaxation {
public:
  explicit Relaxation(const Root& root);

  /// Looks only for schedules under `ceiling` that beat the incumbent. If the node stays open,
  /// `draft()` is then its best. It may pause once `work()` reaches `until`.
  Verdict tighten(Node& node, double ceiling, Climb& climb,
                  std::int64_t until = std::numeric_limits<std::int64_t>::max());
  [[nodiscard]] double cutoff() const { return std::min(ceiling_, root_.incumbent.cutoff()); }

  [[nodiscard]] const Draft& draft() const { return draft_; }
  /// The best draft's objective, with its loads. Infinite if it is outside the node's limits.
  [[nodiscard]] double best_value() const { return best_.empty() ? unlimited : best_value_; }
  [[nodiscard]] double best_latency() const { return best_latency_; }
  /// The share of its latency that is due to loads.
  [[nodiscard]] double crowding() const { return crowding_; }
  /// The options of the node's latest drafts.
  [[nodiscard]] std::span<const std::vector<int>> recent() const {
    return std::span(recent_).first(std::min<std::size_t>(seen_, recent_.size()));
  }
  /// List-schedules these options, and offers the result.
  void propose(const std::vector<int>& options);

  Windows& windows() { return windows_; }
  Loads& loads() { return loads_; }
  /// In rough nanoseconds.
  [[nodiscard]] std::int64_t work() const;
  void add_statistics(Statistics& statistics, std::string_view engine) const;

private:
  /// How often each rule has fired, so that tests can tell that they reach it.
  struct Counts {
    std::int64_t closed_by_windows = 0;
    std::int64_t raised_by_loads = 0;
    std::int64_t closed_untimed = 0;
    std::int64_t closed_by_prices = 0;
    std::int64_t path_rows = 0;
    std::int64_t load_rows = 0;
    std::int64_t budget_rows = 0;
    std::int64_t deadline_rows = 0;
    std::int64_t steps = 0;
  };

  Verdict propagate(Node& node);
  Verdict bound_untimed(Node& node);
  double bound_timed(Node& node);
  void raise_candidates(Node& node, double bound, double per_second);
  Verdict prune(Node& node);
  Verdict climb(Node& node, Climb& climb, std::int64_t until);
  void study_draft(Node& node, bool with_loads);
  void consider_draft(const Node& node, double latency);
  Verdict settle(Node& node);
  [[nodiscard]] bool may_keep_budget(const Node& node, int budget) const;

  const Root& root_;
  const compile::Index& index_;
  const double rate_; ///< Of the latency.
  Windows windows_;
  Loads loads_;
  Costs costs_;
  MinSum min_sum_;
  Draft draft_;
  std::optional<local::ListScheduler> scheduler_;
  std::vector<int> options_;
  std::vector<int> best_; ///< Empty if there is none.
  double best_value_ = unlimited;
  double best_latency_ = 0;
  double crowding_ = 0;
  double proposed_value_ = unlimited;
  std::vector<std::vector<int>> recent_;
  std::size_t seen_ = 0;
  Row row_;
  std::vector<Row> rows_;
  double ceiling_ = unlimited;
  std::size_t candidates_when_propagated_ = 0;
  std::int64_t work_ = 0;
  Counts counts_;
};

} // namespace tercet::relaxation
