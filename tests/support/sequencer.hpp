#pragma once

#include "model/model.hpp"

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

// The brute force's search for the best order, once it has chosen where everything runs.

namespace tercet::testing {

inline constexpr int nothing = -1;

/// Figures that differ by less than this share differ by rounding alone.
inline constexpr double tie_share = 1e-13;

/// A copy, or the sending of one hop.
struct Job {
  double length = 0;
  double excess = 0; ///< How much longer it may take.
  double release = 0;
  double deadline = unlimited;
  double tail = 0; ///< At least this long passes from its end to the end of the run.
  std::array<int, 2> queues{nothing, nothing}; ///< What it has to itself: a core, and so on.
  int device = nothing;                        ///< Whose memory and storage it uses.
  double memory = 0;
  double storage = 0;
};

/// `after` starts at least `lag` after `before` has ended.
struct JobOrder {
  int before = 0;
  int after = 0;
  double lag = 0;
};

struct JobNetwork {
  std::vector<Job> jobs;
  std::vector<JobOrder> arcs; ///< Those into a job come before those out of it.
};

struct Sequence {
  std::vector<double> starts;
  std::vector<JobOrder> orders; ///< Those that the search added.
  double latency = 0;           ///< With overruns, the worst.
};

struct SequenceGoal {
  /// If it refuses a latency, it must refuse every greater one.
  std::function<bool(double)> accepts;
  bool wants_shortest = true; ///< Otherwise any sequence will do.
};

/// Starts every job as early as its orders allow. Where jobs then clash, one of them must end
/// before another starts, so it tries each such order in turn. Each try uses one of `steps_left`,
/// and the answer means nothing once that is negative.
std::optional<Sequence> find_sequence(const Model& model, const JobNetwork& network,
                                      const SequenceGoal& goal, std::int64_t& steps_left);

} // namespace tercet::testing
