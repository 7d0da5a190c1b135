#pragma once

#include "solve/portfolio/engine.hpp"

namespace tercet {

/// The engines that suit the incumbent's problem, each with its share of the work.
std::vector<Entrant> line_up(Incumbent& incumbent);

} // namespace tercet
