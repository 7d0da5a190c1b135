#pragma once

#include "deploy/script.hpp"

// Orders that keep a plan's rules whatever runs early or late. Each holds at the planned times, so
// together they cannot form a cycle. With a period they also join steps of different runs.

namespace tercet::deploy {

/// On each core, capability and medium, the order of the planned starts.
void add_resource_orders(const Model& model, Script& script);

/// On a device whose memory or storage could overflow, copies that the plan keeps apart stay apart.
void add_room_orders(const Model& model, Script& script);

} // namespace tercet::deploy
