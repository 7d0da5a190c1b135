#pragma once

#include "io/text/findings.hpp"

#include <string>
#include <string_view>

namespace tercet::io {

/// UTF-8 with "\n" line ends and no byte-order mark, from UTF-8, UTF-16, UTF-32 or Windows-1252.
std::string decode_text(std::string bytes, Findings& findings);

bool is_utf8(std::string_view text);

} // namespace tercet::io
