#pragma once

#include <string>

namespace tercet {

/// Of this build, such as "0.1.0".
std::string this_version();

} // namespace tercet
