#pragma once

#include <tercet/problem.hpp>

#include <string>
#include <string_view>

// The limits of a whole workflow by their keys, which files, results and flags share.

namespace tercet::io {

/// `key` is one of `keys::limits`. Returns the cause if the text is not such a value, else nothing.
/// The value is not validated.
[[nodiscard]] std::string read_limit(Limits& limits, std::string_view key, std::string_view text);

} // namespace tercet::io
