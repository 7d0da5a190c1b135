#pragma once

#include "solve/lagrangian/decision.hpp"
#include "solve/lagrangian/instance.hpp"
#include "solve/lagrangian/multipliers.hpp"
#include "solve/lagrangian/ordering.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <vector>

namespace tercet::lagrangian {

/// A mode, with one of its choices.
struct Pick {
  int mode = 0;
  int choice = 0;

  bool operator==(const Pick&) const = default;
};

/// A mode that is still open to a task, with its cheapest choice that is still allowed.
struct Option : Pick {
  double bound = -unlimited; ///< On any schedule of the node that uses this mode.
  /// By direction and slot: the least time before the copy starts, and after it ends.
  std::array<std::array<double, 2>, 2> margin{};

  [[nodiscard]] double head(int slot) const { return margin[forward][slot]; }
  [[nodiscard]] double tail(int slot) const { return margin[backward][slot]; }
  /// The least latency with this option.
  [[nodiscard]] double through(const Mode& its_mode) const {
    return std::max(head(0) + its_mode.time[0] + tail(0), head(1) + its_mode.time[1] + tail(1));
  }
};

/// The schedules that agree with some decisions, and the state of their bounds. A node holds only
/// the options that are left, back to back, so it gets smaller and faster as the search goes down.
class Node {
public:
  Node() = default;
  explicit Node(const Instance& instance);

  /// A task's options are numbered from `first_option(task)` to before `first_option(task + 1)`.
  [[nodiscard]] int first_option(int task) const { return first_option_[task]; }
  [[nodiscard]] int option_count(int task) const {
    return first_option_[task + 1] - first_option_[task];
  }
  [[nodiscard]] std::span<Option> options_of(int task) {
    return {options.data() + first_option(task), options.data() + first_option(task + 1)};
  }
  [[nodiscard]] std::span<const Option> options_of(int task) const {
    return {options.data() + first_option(task), options.data() + first_option(task + 1)};
  }
  [[nodiscard]] bool has_fixed_modes() const { return options.size() + 1 == first_option_.size(); }
  /// Where the message into a task through one of its ports starts; it has an entry an option.
  [[nodiscard]] int message_at(int task, int port) const {
    return first_message_[task] + port * option_count(task);
  }
  /// Roughly, and counting the room that it has kept from when it was larger.
  [[nodiscard]] std::ptrdiff_t bytes() const;

  /// Whether a choice agrees with the decisions about where the task's copies are.
  [[nodiscard]] bool allows(const Instance& instance, int task, Pick pick) const {
    for (int at = first_restriction_[task]; at >= 0; at = restrictions_[at].next) {
      const Restriction& rule = restrictions_[at];
      if (rule.spot.holds(instance.modes[pick.mode], instance.choices[pick.choice], rule.slot) !=
          rule.is_on_spot) {
        return false;
      }
    }
    return true;
  }

  /// The device that the copy is on in all its options, if there is one, and likewise the pool.
  [[nodiscard]] std::optional<Spot> sure_spot(const Instance& instance, int copy) const;

  /// Returns false if the decision is plainly impossible. Options that it rules out get an infinite
  /// bound.
  bool apply(const Instance& instance, const Decision& decision);

  /// Drops the options whose bound reaches the cutoff. Returns false if the node's bound does.
  bool prune(const Instance& instance, double cutoff);

  std::vector<Option> options;
  Ordering ordering;
  Range latency;
  double bound = -unlimited;
  Multipliers multipliers;
  /// For the bound with the multipliers' rows, and for the one without.
  std::array<std::vector<double>, 2> messages;

private:
  struct Restriction {
    Spot spot;
    int slot = 0;
    bool is_on_spot = false;
    int next = -1;
  };

  void restrict(const Instance& instance, int copy, Spot spot, bool is_on_spot);
  bool impose_order(const Instance& instance, int before, int after);
  void compact(const Instance& instance, double cutoff);

  std::vector<int> first_option_;
  std::vector<int> first_message_;
  std::vector<Restriction> restrictions_;
  std::vector<int> first_restriction_; ///< By task: a list through `Restriction::next`.
};

} // namespace tercet::lagrangian
