#include "report/terminal/style.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>

namespace tercet {
namespace {

std::string_view environment_variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

} // namespace

std::string Style::paint(std::string_view text, Tone tone) const {
  static constexpr std::array<std::string_view, 8> codes{"",     "1",    "2",  "1;32",
                                                         "1;33", "1;31", "36", "33"};
  if (!colour || tone == Tone::plain || text.empty()) {
    return std::string(text);
  }
  return fmt::format("\x1b[{}m{}\x1b[0m", codes.at(static_cast<std::size_t>(tone)), text);
}

bool is_terminal(int descriptor) {
  return isatty(descriptor) == 1 && environment_variable("TERM") != "dumb";
}

Style terminal_style(int descriptor) {
  Style style;
  style.colour = is_terminal(descriptor) && environment_variable("NO_COLOR").empty();
  int width = 0;
  const std::string_view columns = environment_variable("COLUMNS");
  std::from_chars(columns.data(), columns.data() + columns.size(), width);
  if (winsize size{}; width <= 0 && ioctl(descriptor, TIOCGWINSZ, &size) == 0) {
    width = size.ws_col;
  }
  if (width > 0) {
    style.width = std::clamp(width, 20, 1000);
  }
  return style;
}

} // namespace tercet
