#pragma once

#include <tercet/problem.hpp>

#include <string_view>

namespace tercet::io {

/// Amounts that are worth the same: "1ms=4.2mJ=1e-6", told apart by their units, or
/// "latency=1ms,energy=4.2mJ,failure=1e-6". Throws InputError. The values are not validated.
Rates parse_rates(std::string_view text);

} // namespace tercet::io
