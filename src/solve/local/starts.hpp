#pragma once

#include "solve/local/runs.hpp"
#include "solve/local/walk.hpp"
#include "solve/relaxation/root.hpp"

namespace tercet::local {

/// Chooses where each leg of a local search starts: from the best schedule, or from a *challenger*.
/// That is a proposal of the relaxation or a cut into runs, which gets further legs for as long as
/// it catches up. Until there is a schedule, whatever comes nearest to one stands in for the best.
class Starts {
public:
  Starts(const relaxation::Root& root, Walk& walk, const std::vector<int>& hosts, Random& random);

  /// `work` is the search's so far.
  void go_to_next(std::int64_t work, bool may_cut);
  /// These two take the walk as just evaluated. The second returns whether it is its leg's best.
  void begin_record();
  bool note_record();

  /// The latency that the start is meant to have, if any.
  [[nodiscard]] double aim() const { return aim_; }
  /// From 0 to 1. The longer nothing has been gained, the further from the best a leg may roam.
  [[nodiscard]] double restlessness() const {
    return std::min(1.0, idle_legs_ / parameters_.idle_legs);
  }
  /// In rough nanoseconds.
  [[nodiscard]] std::int64_t work() const { return runs_ ? runs_->work() : 0; }

private:
  struct Record {
    double excess = unlimited;
    double value = unlimited;
    Walk::Position position = {};
  };

  [[nodiscard]] double value() const {
    return walk_.cost() + root_.index.network.objective.per_second * walk_.latency();
  }
  /// How far it is from being the best schedule.
  [[nodiscard]] double lag_of(const Record& record) const {
    return leg_.excess > 0 ? record.excess : record.value - root_.incumbent.value();
  }
  void review_leg(std::int64_t work);
  [[nodiscard]] bool catches_up() const;
  /// These two return false if they have nothing worth a leg.
  bool go_to_runs();
  bool go_to_proposal();

  const relaxation::Root& root_;
  const Parameters& parameters_;
  Walk& walk_;
  const std::vector<int>& hosts_;
  Random& random_;
  bool suits_runs_;
  std::optional<Runs> runs_;
  Record start_;   ///< Of the leg,
  Record leg_;     ///< and its best.
  Record nearest_; ///< While there is no schedule.
  std::vector<int> last_proposal_;
  double aim_ = unlimited;
  bool is_challenger_ = false;
  bool may_challenge_ = true;
  double last_value_ = unlimited; ///< The incumbent's, when the leg began.
  double idle_legs_ = 0;
  std::int64_t leg_begun_ = 0;
  std::int64_t wasted_ = 0; ///< On challengers that stayed behind.
};

} // namespace tercet::local
