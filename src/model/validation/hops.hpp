#pragma once

#include "model/routes.hpp"

#include <cstddef>

namespace tercet::validation {

/// The one size limit that depends on the routes. Throws InputError.
void require_few_hops(const Routes& routes, int device_count, std::size_t arc_count);

} // namespace tercet::validation
