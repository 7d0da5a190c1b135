#pragma once

#include <string>
#include <string_view>
#include <vector>

// Fitting UTF-8 text into the columns of a terminal. The text must hold no control characters.

namespace tercet {

/// Wide characters take two columns, and combining marks none.
int display_width(std::string_view text);

std::string pad_left(std::string_view text, int width);
std::string pad_right(std::string_view text, int width);

/// The text if it fits, else its start and its end around an ellipsis.
std::string shorten(std::string_view text, int width);

/// Breaks at spaces. A word longer than the width gets a line of its own.
std::vector<std::string> wrap(std::string_view text, int width);

/// The wrapped lines, each with its newline. All but the first are indented as far as `margin` is
/// wide.
std::string paragraph(std::string_view text, int width, std::string_view margin = {});

std::string repeat(std::string_view text, int times);

} // namespace tercet
