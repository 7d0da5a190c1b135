#pragma once

#include "solve/portfolio/engine.hpp"
#include "solve/relaxation/root.hpp"

namespace tercet {

/// A branch and bound that prices the relaxation anew at every node, and branches on the clashes of
/// its drafts. The engines, one for each thread, share one tree, and wait for the root's prices.
///
/// A low ceiling prunes hard, so the search goes in rounds under a ceiling that rises from the
/// root's bound. A round that ends proves its ceiling to be a bound. One that runs over its budget
/// is dropped, and the next starts afresh with a lower ceiling, a larger budget and all that has
/// been learnt.
std::vector<std::unique_ptr<Engine>> make_tree_search(const relaxation::Root& root);

} // namespace tercet
