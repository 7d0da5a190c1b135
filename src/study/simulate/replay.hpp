#pragma once

#include "model/random.hpp"
#include "schedule/plan.hpp"
#include "study/simulate/room.hpp"

#include <cstdint>
#include <vector>

namespace tercet {

/// Follows a schedule's plan again and again, with other times.
///
/// A plan for overruns says all that is needed. Any other also makes a copy wait until its device
/// has room, and keeps a step that it holds back for no such reason from starting early. With a
/// period, runs overlap, and take their turns on each core, capability and medium as planned.
class Replay {
public:
  /// As in `SimulateOptions`.
  struct Variation {
    double jitter = 0;
    int overruns = 0;
  };
  /// By step, from the run's own 0.
  struct Run {
    std::vector<double> starts;
    std::vector<double> lengths;
    std::vector<double> ends;
  };

  /// The model and the schedule must outlive it. Throws InputError if they cannot be replayed.
  Replay(const Model& model, const Schedule& schedule, Variation variation);

  /// Goes on until one more run has ended.
  void run(Random& random);

  [[nodiscard]] const Run& last_run() const { return runs_[slot_of(cycle_ - std::ssize(runs_))]; }
  [[nodiscard]] int step_of(CopyId id) const { return plan_.step_of(id); }
  /// No step is longer than its stated time multiplied by this.
  [[nodiscard]] double greatest_stretch() const;

private:
  struct Turn {
    int step = 0;
    std::int64_t stage = 0; ///< How many periods after its run's 0 it is planned.
    double held_until = 0;
    std::vector<int> resources; ///< Only with a period, since a plan orders just one run.
  };

  void order_turns();
  void number_resources();
  void find_held_steps();
  void draw(Run& run, Random& random);
  void take(const Turn& turn, std::int64_t number);
  [[nodiscard]] double ready_time(const Turn& turn, std::int64_t number) const;
  [[nodiscard]] std::size_t slot_of(std::int64_t number) const { return number % runs_.size(); }

  const Model& model_;
  const Schedule& schedule_;
  Plan plan_;
  Variation variation_;
  std::vector<Turn> turns_; ///< In the planned order within one period.
  std::vector<int> may_overrun_;
  Room room_;
  std::vector<Moment> free_from_; ///< By resource.
  std::vector<Run> runs_;         ///< Those under way, as a ring.
  std::int64_t cycle_ = 0;        ///< The number of the next run to begin.
};

} // namespace tercet
