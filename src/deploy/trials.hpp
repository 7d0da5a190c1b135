#pragma once

#include <tercet/problem.hpp>

#include <optional>
#include <string>
#include <vector>

namespace tercet::deploy {

/// One task at one place where it may run, and what its runs there showed.
struct Trial {
  int task = 0;
  int device = 0;
  int core = 0;      ///< Counted from 0 within the device.
  std::string place; ///< The device, group or core that it stands for in a table.
  Level level;       ///< The one nearest to full speed.
  double stated_time = 0;

  std::vector<double> seconds; ///< Without the warm-up, as is `watts`.
  std::vector<double> watts;   ///< Of the whole device; empty where it has no counters.
  std::vector<double> outputs;
  double memory = 0;
};

/// Parents first. Cores count as alike unless a group or the task's tables tell them apart. Tasks
/// need no time yet. Throws InputError if a task with a command can run nowhere, or none has one.
std::vector<Trial> plan_trials(const Problem& problem);

/// What the probes of one link showed.
struct LinkSamples {
  std::vector<double> rates;
  std::vector<double> latencies;
};

} // namespace tercet::deploy
