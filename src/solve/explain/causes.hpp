#pragma once

#include "solve/explain/limit.hpp"

#include <string>

namespace tercet::explain {

/// A task that can run nowhere, an arc whose data can go nowhere, more work than a period holds, or
/// a budget that idle power alone passes.
struct Cause {
  std::string fact;
  std::string remedy; ///< Removes this cause; others may remain.
  bool is_about_limits = false;
};

struct Causes {
  std::vector<Cause> first; ///< No more than a user would read.
  std::size_t others = 0;
};

/// Takes time in proportion to the pairs of a task and a core, and to the arcs.
Causes find_causes(const Model& model);

} // namespace tercet::explain
