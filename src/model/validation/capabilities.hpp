#pragma once

#include "model/validation/flaw_list.hpp"

namespace tercet::validation {

/// A capability that no device has makes a problem infeasible, not invalid. This adds a flaw only
/// where that comes of a slip: a misspelling, or a list that has run together into one name.
void check_capabilities(const Problem& problem, FlawList& flaws);

} // namespace tercet::validation
