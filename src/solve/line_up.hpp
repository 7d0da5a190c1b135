#pragma once

#include "solve/portfolio/engine.hpp"
#include "solve/relaxation/root.hpp"

namespace tercet {

/// The engines that suit the root's network, which has this size, each with its share of the work.
std::vector<Entrant> line_up(relaxation::Root& root, double size);

} // namespace tercet
