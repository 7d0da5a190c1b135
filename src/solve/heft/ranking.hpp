#pragma once

#include "model/schedule.hpp"

#include <vector>

namespace tercet::heft {

/// Parents first, and otherwise the highest priority first. Ties go to file order.
std::vector<int> tasks_by_priority(const Model& model, const std::vector<double>& priority);

/// By their highest upward rank in the ETAG.
std::vector<int> tasks_by_rank(const Model& model);

/// By the earliest deadline of a task or its descendants, and those with none by rank.
std::vector<int> tasks_by_urgency(const Model& model);

std::vector<int> tasks_by_start(const Model& model, const Schedule& schedule);

} // namespace tercet::heft
