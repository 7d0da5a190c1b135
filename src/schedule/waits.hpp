#pragma once

#include "model/schedule.hpp"

#include <functional>
#include <vector>

namespace tercet {

/// The waits that keep memory and storage from overflowing, whatever runs late. `precedes` says
/// which copies may be made to wait for which. It must hold along each core, in the order of the
/// schedule's starts, and any copies of which none precedes another must fit together.
std::vector<CopyOrder> waits_for_space(const Model& model, const Schedule& schedule,
                                       const std::function<bool(CopyId, CopyId)>& precedes);

} // namespace tercet
