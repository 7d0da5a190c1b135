#pragma once

#include "compile/network.hpp"

// Of schedules that are mirror images, a search needs to see one. Swapping devices or cores moves
// no start, and swapping tasks is settled by starts alone, so the two kinds of rule never disagree.

namespace tercet::compile {

/// For the devices that nothing tells apart, and for each set of alike cores.
void add_interchanges(const Model& model, Network& network);

/// Where the workflow maps onto itself, one task leads all those that it can be mapped to. The next
/// leader is found among the maps that keep the earlier ones in place (Schreier-Sims cuts).
void add_leads(const Model& model, Network& network);

} // namespace tercet::compile
