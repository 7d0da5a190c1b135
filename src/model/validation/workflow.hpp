#pragma once

#include "model/validation/platform.hpp"

namespace tercet::validation {

/// Adds the flaws of the tasks and their arcs.
void check_workflow(const Problem& problem, const PlatformNames& names, FlawList& flaws);

} // namespace tercet::validation
