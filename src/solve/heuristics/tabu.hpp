#pragma once

#include "solve/portfolio/engine.hpp"

namespace tercet {

/// Tabu search, which takes a task out of its core's sequence and puts it in elsewhere. It is for
/// problems in which cores are all that tasks compete for and no task has a replica; for others
/// this is null.
std::unique_ptr<Engine> make_tabu_search(Incumbent& incumbent, int seed = 0);

} // namespace tercet
