#pragma once

#include "model/schedule.hpp"
#include "solve/control.hpp"

#include <tercet/result.hpp>

#include <optional>

namespace tercet {

/// The best feasible schedule that can be had quickly from an earlier result, which may be of the
/// problem before an edit: that schedule itself, its plan with the present times, or a list
/// schedule that keeps its order and those of its placements that still fit.
std::optional<Schedule> warm_start(const Model& model, const Weights& weights, const Ranges& ranges,
                                   const Control& control, const Result& earlier);

} // namespace tercet
