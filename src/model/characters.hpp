#pragma once

#include <cstddef>
#include <string_view>

namespace tercet {

struct Character {
  char32_t code = 0;
  std::size_t size = 0; ///< In bytes; 0 if they are not valid UTF-8.
};

/// The text must not be empty.
Character first_character(std::string_view text);

/// Whether it controls a terminal, reorders text or cannot be seen. A joiner is let be after a
/// character that it shapes, as in Persian and in emoji.
bool is_hidden(char32_t code, char32_t previous);

} // namespace tercet
