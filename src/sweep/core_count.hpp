#pragma once

#include <tercet/problem.hpp>

#include <string>
#include <vector>

namespace tercet::sweep {

/// Gives the device, or its group if one is named, this many cores. The last ones are removed, or
/// copies of the last one are added, in all that the tasks say of them too. Throws InputError for a
/// bad count, or if a task's `only_on` is left with nothing.
void set_core_count(Device& device, const std::string& group, int count, std::vector<Task>& tasks);

} // namespace tercet::sweep
