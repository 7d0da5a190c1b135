#pragma once

#include "solve/portfolio/engine.hpp"

namespace tercet {

/// The clause-learning search. It takes every feature, and declines only a problem that is too
/// large. Searches with different numbers differ in their settings.
std::unique_ptr<Engine> make_learning_search(Incumbent& incumbent, int number = 0);

} // namespace tercet
