#pragma once

#include "model/model.hpp"
#include "solve/milp/size.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace tercet {

struct GraphSize {
  std::uint64_t nodes = 0;
  std::uint64_t arcs = 0;
};

/// The cores that can run a task, by what a primary there would need at its best level.
struct TaskReach {
  std::vector<int> alone;
  std::vector<int> with_replica;
  std::vector<int> too_unreliable; ///< No replica that is allowed lifts it to its threshold.
  std::vector<int> too_small;      ///< The device's memory or storage cannot hold it.
};

/// What a problem is like, without solving it.
struct Inspection {
  Model model;
  int entries = 0;
  int exits = 0;
  GraphSize tag;
  GraphSize etag;
  std::optional<milp::MilpSize> milp; ///< Missing if it declines some keys.
  std::vector<std::string> declined_keys;
  double shortest_critical_path = 0;
  double longest_critical_path = 0;
  std::vector<TaskReach> tasks;
};

Inspection inspect(const Model& model);

} // namespace tercet
