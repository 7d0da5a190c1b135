#pragma once

#include "model/schedule.hpp"

namespace tercet {

/// Takes the copies and hops in the order of their starts, which need not be feasible, and gives
/// each the earliest start that those before it leave. Nothing in a feasible schedule without a
/// period moves later. With a period, what finds no room gets an infinite start.
Schedule left_shifted(const Model& model, Schedule schedule);

} // namespace tercet
