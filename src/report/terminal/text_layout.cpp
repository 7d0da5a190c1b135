#include "report/terminal/text_layout.hpp"

#include <algorithm>
#include <clocale>
#include <cwchar>

namespace tercet {
namespace {

struct Glyph {
  std::size_t bytes = 1;
  int width = 1;
};

/// A byte that is not part of a character takes one column, as terminals show it.
Glyph first_glyph(std::string_view text) {
  constexpr unsigned char lead_of_first_combining_mark = 0xcc;
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < lead_of_first_combining_mark) { // Spares "µs" the loading of a locale.
    const bool is_pair = lead >= 0xc2 && text.size() > 1 && (text[1] & 0xc0) == 0x80;
    return {.bytes = is_pair ? 2U : 1U};
  }
  static const auto utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  const auto previous = uselocale(utf8);
  wchar_t character = 0;
  std::mbstate_t state{};
  const std::size_t bytes = std::mbrtowc(&character, text.data(), text.size(), &state);
  const int width = wcwidth(character);
  uselocale(previous);
  return bytes > text.size() ? Glyph{} : Glyph{bytes, width < 0 ? 1 : width};
}

/// The length in bytes of the longest start that fits the width.
std::size_t bytes_within(std::string_view text, int width) {
  std::size_t end = 0;
  while (end < text.size()) {
    const Glyph glyph = first_glyph(text.substr(end));
    width -= glyph.width;
    if (width < 0) {
      break;
    }
    end += glyph.bytes;
  }
  return end;
}

} // namespace

int display_width(std::string_view text) {
  int width = 0;
  while (!text.empty()) {
    const Glyph glyph = first_glyph(text);
    width += glyph.width;
    text.remove_prefix(glyph.bytes);
  }
  return width;
}

std::string pad_left(std::string_view text, int width) {
  return repeat(" ", width - display_width(text)).append(text);
}

std::string pad_right(std::string_view text, int width) {
  return std::string(text) + repeat(" ", width - display_width(text));
}

std::string shorten(std::string_view text, int width) {
  const int whole = display_width(text);
  if (whole <= width) {
    return std::string(text);
  }
  if (width < 1) {
    return {};
  }
  const int end_width = (width - 1) / 2;
  std::string_view end = text.substr(bytes_within(text, whole - end_width));
  if (display_width(end) > end_width) { // The cut fell inside a wide character.
    end.remove_prefix(bytes_within(end, 2));
  }
  const std::size_t start = bytes_within(text, width - 1 - display_width(end));
  return std::string(text.substr(0, start)).append("…").append(end);
}

std::vector<std::string> wrap(std::string_view text, int width) {
  std::vector<std::string> lines;
  int used = 0;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find(' ', start), text.size());
    const std::string_view word = text.substr(start, end - start);
    used += 1 + display_width(word);
    if (lines.empty() || used > width) {
      lines.emplace_back(word);
      used = display_width(word);
    } else {
      lines.back().append(" ").append(word);
    }
    start = end + 1;
  }
  return lines;
}

std::string paragraph(std::string_view text, int width, std::string_view margin) {
  const int indent = display_width(margin);
  std::string lines;
  for (const std::string& line : wrap(text, width - indent)) {
    lines += (lines.empty() ? std::string(margin) : repeat(" ", indent)) + line + "\n";
  }
  return lines;
}

std::string repeat(std::string_view text, int times) {
  std::string repeated;
  for (int time = 0; time < times; ++time) {
    repeated += text;
  }
  return repeated;
}

} // namespace tercet
