#pragma once

#include "solve/portfolio/engine.hpp"

namespace tercet {

namespace lagrangian {
struct Settings;
}

/// A branch and bound on a Lagrangian relaxation, for the paper's model alone: no engine comes back
/// for a model with any feature. The engines, one for each thread, share one tree.
///
/// A low ceiling prunes hard, so the search goes in rounds under a ceiling that rises from the
/// root's bound. A round that ends proves its ceiling to be a bound. One that runs over its budget
/// is dropped, and the next starts afresh with a lower ceiling, a larger budget and all that has
/// been learnt.
std::vector<std::unique_ptr<Engine>> make_lagrangian_search(Incumbent& incumbent,
                                                            const lagrangian::Settings& settings);

} // namespace tercet
