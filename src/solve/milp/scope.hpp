#pragma once

#include "model/model.hpp"

#include <string>
#include <vector>

namespace tercet::milp {

/// The keys that the problem uses and the MILP has no rows for. Each would need order variables of
/// its own.
std::vector<std::string> declined_keys(const Model& model);

/// Throws InputError, with their names, if there are any.
void require_in_scope(const Model& model);

} // namespace tercet::milp
