#pragma once

#include "solve/control.hpp"
#include "solve/explain/limit.hpp"
#include "solve/outcome.hpp"

#include <functional>

namespace tercet::explain {

/// Looks for any schedule of the changed model, in a share of the time left.
Outcome try_changes(const Model& model, const std::vector<Change>& changes, const Control& control);

/// Takes limits out of `limits` for as long as `accepts` agrees to what would be left: first a kind
/// at once, then by halves, the last first. Each that stays was refused alone, unless time ran out.
/// Returns false if it did.
bool thin_out(std::vector<Limit>& limits, const Control& control,
              const std::function<bool(const std::vector<Limit>&)>& accepts);

/// Both lists are in order.
std::vector<Limit> without(const std::vector<Limit>& limits, const std::vector<Limit>& others);

/// Whether a looser threshold can make matters worse: it may forbid a replica that the workflow's
/// reliability depends on.
bool thresholds_can_help(const Model& model);

} // namespace tercet::explain
