#pragma once

#include "compile/index.hpp"
#include "solve/portfolio/incumbent.hpp"

namespace tercet::local {

/// Moves tasks to their neighbours' sites for as long as that leaves the objective no worse and
/// saves energy, or else traffic. The incumbent must have a schedule.
Schedule gather_tasks(const compile::Index& index, Incumbent& incumbent, const Control& control);

} // namespace tercet::local
