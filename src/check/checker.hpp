#pragma once

#include "model/model.hpp"

#include <tercet/check.hpp>

#include <vector>

namespace tercet {

/// Every rule that the result breaks under the model's own duplication rule and limits. From the
/// model, the checker takes only the numbering, the routes and the limits. It works out times,
/// energy and reliability from the problem.
std::vector<Violation> find_violations(const Model& model, const Result& result);

} // namespace tercet
