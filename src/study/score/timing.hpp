#pragma once

#include "model/schedule.hpp"

#include <tercet/check.hpp>

#include <variant>
#include <vector>

namespace tercet {

/// Times a schedule that has none, or says why it cannot. Each core keeps the order of its rows.
/// Capabilities, room and media go to the copy that is listed first, and a later one may use a gap.
/// It keeps to no deadline and no budget, and to the period only if that leaves room.
std::variant<Schedule, std::vector<Violation>> timed_in_order(const Model& model, Result given);

} // namespace tercet
