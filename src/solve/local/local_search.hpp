#pragma once

#include "solve/portfolio/engine.hpp"
#include "solve/relaxation/root.hpp"

namespace tercet {

/// Finds schedules, and proves nothing. Its share shrinks for as long as it finds no better one.
std::unique_ptr<Engine> make_local_search(const relaxation::Root& root, int seed);

} // namespace tercet
