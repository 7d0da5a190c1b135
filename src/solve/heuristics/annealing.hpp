#pragma once

#include "solve/portfolio/engine.hpp"

namespace tercet {

/// Simulated annealing over the tasks' placements and the order in which a `Builder` takes them. It
/// serves every feature and any size, and proves nothing.
std::unique_ptr<Engine> make_annealing(Incumbent& incumbent, int seed = 0);

} // namespace tercet
