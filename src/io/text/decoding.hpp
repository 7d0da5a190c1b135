#pragma once

#include "io/text/findings.hpp"

#include <cstddef>
#include <string>
#include <string_view>

namespace tercet::io {

/// UTF-8 with "\n" line ends and no byte-order mark, from UTF-8, UTF-16, UTF-32 or Windows-1252.
std::string decode_text(std::string bytes, Findings& findings);

/// The length of the valid UTF-8 character that starts the text, or 0.
std::size_t utf8_length(std::string_view text);

bool is_utf8(std::string_view text);

} // namespace tercet::io
