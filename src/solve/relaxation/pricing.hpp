#pragma once

#include "solve/portfolio/engine.hpp"
#include "solve/relaxation/root.hpp"

namespace tercet {

/// Bounds the whole network, and publishes what it finds in `root`. It takes subgradient steps
/// first, since they cost next to nothing, and has HiGHS find better prices if the run goes on.
/// The wait for its linear programme is multiplied by `patience`.
std::unique_ptr<Engine> make_pricing(relaxation::Root& root, double patience = 1);

} // namespace tercet
