#pragma once

#include "model/model.hpp"

#include <vector>

namespace tercet::heft {

/// Tasks by their highest upward rank in the ETAG, highest first. Ties go to parents, then to file
/// order.
std::vector<int> tasks_by_rank(const Model& model);

} // namespace tercet::heft
