#pragma once

#include "model/schedule.hpp"

#include <string>
#include <vector>

// With a period, no resource can have more work in one run than fits in one period.

namespace tercet::explain {

struct Bottleneck {
  double least_period = 0;
  std::string fact; ///< Names it, and says what it needs at the model's period.
};

/// In closed form: the task, the cores, the capability and the medium that any schedule loads
/// most, the worst first. The model must have a period.
std::vector<Bottleneck> sure_bottlenecks(const Model& model);

struct Load {
  double seconds = 0;
  std::string resource; ///< Such as "medium 'wifi'".
};

/// Of the core, capability or medium that has the most work in this schedule.
Load heaviest_load(const Model& model, const Schedule& schedule);

} // namespace tercet::explain
