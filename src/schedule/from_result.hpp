#pragma once

#include "model/schedule.hpp"

#include <tercet/result.hpp>

namespace tercet {

/// The result's schedule, with its names resolved to numbers. It need not be feasible. A copy whose
/// task, core or level the model lacks, or that cannot run there, is left out; a task with no copy
/// left has `no_core` as its primary. Hop starts and waits are read only if every task has a copy.
Schedule schedule_from(const Model& model, const Result& result);

} // namespace tercet
