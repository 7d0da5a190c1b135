#pragma once

#include <tercet/problem.hpp>

#include <string>

namespace tercet::io {

/// The name, devices and links of a platform file or a problem file, validated; there are no tasks.
Problem load_platform(const std::string& path);

} // namespace tercet::io
