#pragma once

#include <string>
#include <string_view>

namespace tercet {

enum class Tone { plain, strong, faint, good, caution, bad, primary, replica };

/// What text for people may assume about where it is shown.
struct Style {
  int width = 100; ///< In columns.
  bool colour = false;

  [[nodiscard]] std::string paint(std::string_view text, Tone tone) const;
};

/// Whether the file descriptor is a terminal that understands escape sequences.
bool is_terminal(int descriptor);

/// Colour only on a terminal and never under NO_COLOR; the width of COLUMNS or of the terminal.
Style terminal_style(int descriptor);

} // namespace tercet
