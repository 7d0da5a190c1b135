#pragma once

#include "solve/control.hpp"
#include "solve/outcome.hpp"

namespace tercet {

/// HEFT never takes a choice back, so a limit can steer it into a dead end although the schedule
/// that it makes without that limit meets it. This tries it without each kind of limit, and for
/// each figure alone. Returns the first schedule that meets every limit, or else the one that
/// passes its deadlines and budgets by least. Those that it tries last do not depend on the
/// weights.
std::optional<Schedule> nearest_list_schedule(const Model& model, const Weights& weights,
                                              const Control& control);

} // namespace tercet
