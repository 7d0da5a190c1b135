#pragma once

#include "study/checked_schedule.hpp"

#include <map>
#include <string>
#include <vector>

namespace tercet::deploy {

/// One copy of a task, or one hop of a copy's output, in one run. Steps name each other by their
/// places in the script.
struct Step {
  int run = 0;
  int task = 0;
  Copy copy = Copy::primary;
  int device = 0;   ///< Where it runs, or sends from.
  double start = 0; ///< As planned, from its own run's 0.
  double finish = 0;
  bool occupies = true;   ///< Not if it is planned to run, or to send, for no time.
  std::vector<int> after; ///< It starts once these are done.

  // Of a copy:
  int core = 0; ///< Counted from 0 within the device.
  std::string level;
  std::vector<int> copies; ///< All of its task in its run, primary first.
  /// For each parent, the steps that bring each copy's output here, primary first.
  std::map<int, std::vector<int>> inputs;

  // Of a hop:
  const Link* link = nullptr;
  int source = 0;                ///< The step whose file it sends.
  double most_bytes = unlimited; ///< An arc's own `data`, if the receiver does not read the file.
  /// The hop before it on its medium, if that is on the same link. The two share a connection,
  /// which keeps their order without a wait for the first to arrive.
  int behind = -1;

  [[nodiscard]] bool is_hop() const { return link != nullptr; }
};

/// All that a plan asks of the devices, with its orders spelt out.
struct Script {
  std::vector<Step> steps;   ///< Run by run, in the same order in each.
  double period = unlimited; ///< With none, a run starts once the one before has ended.

  [[nodiscard]] bool is_periodic() const { return period != unlimited; }
  /// When the run starts, counted from the first of those that start together.
  [[nodiscard]] double shift(int run) const { return is_periodic() ? run * period : 0; }
};

/// The plan must outlive the script. Throws InputError if there would be too many steps.
Script make_script(const CheckedSchedule& plan, int runs);

} // namespace tercet::deploy
