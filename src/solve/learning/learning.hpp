#pragma once

#include "compile/compile.hpp"
#include "solve/portfolio/engine.hpp"
#include "solve/relaxation/root.hpp"

namespace tercet {

/// The clause-learning search, once for each thread that it can use. They differ in their settings
/// and share their short clauses. It takes every feature, and declines only what is too large.
std::vector<std::unique_ptr<Engine>> make_learning_searches(const relaxation::Root& root,
                                                            compile::Cores cores, double size);

} // namespace tercet
