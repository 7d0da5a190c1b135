#pragma once

#include "model/schedule.hpp"

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace tercet {

/// A schedule without its times: the placements, and the order on each core, capability and
/// medium, which is that of the schedule's starts. When a plan is followed, each copy and hop
/// starts as soon as its data, its release, its waits and all that is ordered before it allow.
class Plan {
public:
  /// A copy, or a hop of a transfer.
  struct Step {
    CopyId copy;              ///< For a hop, the copy that sends.
    const Hop* hop = nullptr; ///< Null for a copy.
    int delivery = 0;         ///< For a hop, the number of its carrier.
    double start = 0;         ///< In the schedule.
    double length = 0;        ///< A hop's is its sending time.
    double overrun = 0;       ///< The share by which it may be longer.
    double release = 0;
  };
  /// Another step starts at least `delay` after this one ends.
  struct Wait {
    int step = 0;
    double delay = 0;
    bool is_data = false; ///< If not, it is an order on a resource, or one of the waits.
  };

  Plan(const Model& model, const Schedule& schedule);

  /// The hops of one transfer stand together, from the first to the last.
  [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }
  [[nodiscard]] int step_of(CopyId id) const { return step_of_[id.number()]; }
  [[nodiscard]] std::span<const Wait> waits_of(int step) const {
    return {waits_.data() + first_wait_[step], waits_.data() + first_wait_[step + 1]};
  }
  /// Each step after all that it waits for. Steps that wait in a circle are left out.
  [[nodiscard]] const std::vector<int>& order() const { return order_; }

  /// When a step can start, given the end of each one before it.
  [[nodiscard]] double earliest_start(int step, const std::vector<double>& ends) const {
    double start = steps_[step].release;
    for (const Wait& wait : waits_of(step)) {
      start = std::max(start, ends[wait.step] + wait.delay);
    }
    return start;
  }

  /// By step: its latest end when up to `overruns` steps run late.
  [[nodiscard]] std::vector<double> worst_ends(int overruns) const;

  /// Sets the schedule's starts to those of the plan followed at the stated times.
  void follow(Schedule& schedule) const;

private:
  struct Edge {
    int waiter = 0;
    Wait wait;
  };

  void add_transfers(const Model& model, const Schedule& schedule, std::vector<Edge>& edges);
  void add_resource_orders(const Model& model, const Schedule& schedule, std::vector<Edge>& edges);
  void index(const std::vector<Edge>& edges);
  [[nodiscard]] int most_overruns_on_a_path() const;

  std::vector<Step> steps_;
  std::vector<int> step_of_;
  std::vector<Wait> waits_;
  std::vector<int> first_wait_;
  std::vector<int> order_;
};

/// Visits a number for each thing that the step has to itself while it runs: a copy's core, by the
/// core's own number, and its capability, or a hop's medium.
template <class Visit>
void for_each_resource(const Model& model, const Schedule& schedule, const Plan::Step& step,
                       Visit visit) {
  if (step.length == 0) {
    return;
  }
  if (step.hop == nullptr) {
    const int seat = schedule.seat(step.copy);
    visit(model.core_of(seat));
    if (const std::int64_t needs = model.capability(step.copy.task); needs != no_capability) {
      visit(model.core_count() + needs * model.device_count() + model.device_of(seat));
    }
  } else if (step.hop->medium != no_medium) {
    visit(-1 - step.hop->medium);
  }
}

} // namespace tercet
