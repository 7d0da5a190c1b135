#pragma once

#include "solve/explain/repair.hpp"

namespace tercet::explain {

/// Brings the lifted limits back towards their old values, as far as a schedule can be found.
/// `schedule` must be one of the model with them lifted. Nothing if rounding a period up leaves no
/// schedule, since idle power then passes a budget.
std::optional<Repair> tighten(const Model& model, const std::vector<Limit>& lifted,
                              Schedule schedule, const Control& control);

} // namespace tercet::explain
