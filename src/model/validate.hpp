#pragma once

#include <tercet/problem.hpp>

#include <string>
#include <vector>

namespace tercet {

/// A mistake in a problem, located so that a reader can add the file and the line.
struct Flaw {
  enum class Part { problem, device, link, task };

  Part part = Part::problem;
  int item = 0;    ///< The device's, link's or task's index in the problem.
  std::string key; ///< As in a problem file: "time", "after", "weights"; empty for the whole item.
  std::string entry; ///< Within the key's list or table: a parent's id, a core's name; or empty.
  std::string place; ///< All of the above, in words.
  std::string cause;
};

/// Stops looking after a hundred flaws.
std::vector<Flaw> find_flaws(const Problem& problem);
std::vector<Flaw> find_flaws(const Limits& limits);
std::vector<Flaw> find_flaws(const Weights& weights);
std::vector<Flaw> find_flaws(const Rates& rates);

/// Whether the task has a command and no time yet. That is a flaw, but for `tercet measure`.
bool is_unmeasured(const Task& task);
/// The problem with a time of 0 for each such task.
Problem with_stand_in_times(Problem problem);

/// Throws InputError.
void throw_if_any(const std::vector<Flaw>& flaws);

/// `number` counts from 0.
std::string core_name(const Device& device, int number);
/// Such as "hub.gpu".
std::string group_name(const Device& device, const std::string& group);

} // namespace tercet
