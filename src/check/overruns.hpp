#pragma once

#include "check/listing.hpp"
#include "check/traffic.hpp"

#include <optional>

namespace tercet::checking {

/// Derives the plan from the listed starts and the waits, and holds it to the deadlines, memory and
/// storage whatever runs late. Returns its worst latency, unless its orders are broken.
std::optional<double> check_overruns(Listing& listing, const Traffic& traffic,
                                     const std::vector<Wait>& waits);

} // namespace tercet::checking
