#pragma once

#include "report/terminal/style.hpp"

#include <tercet/simulate.hpp>

#include <string>

namespace tercet {

/// A simulation for people: the reliability beside the model's, the tasks that fail most, and with
/// jitter the spread of the latency.
std::string simulation_text(const Simulation& simulation, const Style& style);

} // namespace tercet
