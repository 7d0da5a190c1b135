#pragma once

#include "io/text/units.hpp"

#include <tercet/problem.hpp>

#include <string>
#include <string_view>

// The limits of a whole workflow by their keys, which files, results and flags share.

namespace tercet::io {

/// From here up, a share with no % was likely meant to have one.
inline constexpr double absurd_share = 5;

/// `key` is one of `keys::limits`. Returns the cause if the text is not such a value, else nothing.
/// The value is not validated.
[[nodiscard]] std::string read_limit(Limits& limits, std::string_view key, std::string_view text,
                                     UnitsInUse& units);

} // namespace tercet::io
