#pragma once

#include "sweep/grid.hpp"

#include <string>
#include <vector>

namespace tercet::sweep {

/// A sentence for each axis whose values cannot change the answer, with the reason.
std::vector<std::string> futile_axes(const Grid& grid);

} // namespace tercet::sweep
