#pragma once

#include "solve/portfolio/incumbent.hpp"
#include "solve/relaxation/node.hpp"

#include <map>
#include <mutex>

namespace tercet::relaxation {

/// Messages in a form that does not depend on how choices are grouped: by the two choices of a
/// table, and then by option of the first.
using Shifts = std::map<Pair, std::vector<double>>;

/// Sets the messages of a node to the sum of the shifts along each edge.
void apply_shifts(const Shifts& shifts, const Blocks& blocks, Node& node);

/// What the relaxation has found out about the whole network, for every engine to use. Safe across
/// threads.
class Root {
public:
  struct State {
    Node node;
    double cutoff = unlimited; ///< The node has every schedule under this.
    Shifts shifts = {};
    std::vector<std::vector<int>> proposals = {}; ///< Options that looked good, by block.
    double latency = 0;  ///< That the proposals would have if nothing clashed.
    double crowding = 0; ///< The share of a good draft's latency that is due to loads.
  };

  Root(const compile::Index& network, Incumbent& best);

  /// Null until the relaxation has had a turn.
  [[nodiscard]] std::shared_ptr<const State> state() const {
    const std::scoped_lock lock(mutex_);
    return state_;
  }
  void publish(State state);
  /// Whatever rests on any state so far says nothing of the schedules from this on.
  [[nodiscard]] double known_under() const {
    const auto latest = state();
    return latest && latest->cutoff < top ? latest->cutoff : unlimited;
  }
  /// Only schedules under this are looked for.
  [[nodiscard]] double goal() const { return std::min(top, incumbent.cutoff()); }
  /// Tells the incumbent that no schedule under the goal is under this.
  void raise_bound(double bound) const {
    incumbent.raise_bound(std::min(bound >= top ? unlimited : bound, incumbent.cutoff()));
  }

  const compile::Index& index;
  Incumbent& incumbent;
  const double latest_end; ///< If there is any schedule, a best one ends by then.
  const double floor;      ///< Its objective is no less than this,
  const double top;        ///< and less than this.
  std::vector<std::shared_ptr<const Row>> budget_rows; ///< By budget.
  /// If prices have closed the root: the budgets that had one. To be read once the run is over.
  std::vector<int> blamed;

private:
  mutable std::mutex mutex_;
  std::shared_ptr<const State> state_;
};

} // namespace tercet::relaxation
