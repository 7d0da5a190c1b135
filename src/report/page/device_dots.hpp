#pragma once

#include <string>
#include <string_view>

namespace tercet::page {

/// No more colours than this can be told apart at a glance.
inline constexpr int devices_per_shape = 8;

/// A mark in the device's shape and colour, about as large as a circle of this radius.
std::string device_dot(int device, std::string_view kind, double x, double y, double radius);

} // namespace tercet::page
