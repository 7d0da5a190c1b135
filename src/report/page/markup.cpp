#include "report/page/markup.hpp"

#include "model/wording.hpp"
#include "report/terminal/text_layout.hpp"

#include <algorithm>
#include <cmath>

namespace tercet::page {

void Markup::add(std::string_view markup) {
  text_ += markup;
  if (!markup.empty() && markup.back() != '\n') {
    text_ += '\n';
  }
}

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char letter : printable(text)) {
    if (std::string_view("<>&\"'").find(letter) != std::string_view::npos) {
      safe += fmt::format("&#{};", static_cast<int>(letter));
    } else {
      safe += letter;
    }
  }
  return safe;
}

std::string prose(std::string_view text) {
  constexpr std::size_t longest_tied = 32; // A long name must still be able to break.
  const auto word_end = [&](std::size_t from) {
    return std::min(text.find(' ', from), text.size());
  };
  const auto is_digit = [](char letter) { return letter >= '0' && letter <= '9'; };
  std::string markup;
  for (std::size_t start = 0; start < text.size();) {
    std::size_t end = word_end(start);
    const std::size_t lead = text.find_first_not_of("(-", start);
    const bool is_number = lead < end && is_digit(text[lead]);
    if (is_number && is_digit(text[end - 1]) && word_end(end + 1) - start <= longest_tied) {
      end = word_end(end + 1);
    }
    const std::string words = escaped(text.substr(start, end - start));
    markup += is_number && end - start <= longest_tied
                  ? R"(<span class="whole">)" + words + "</span>"
                  : words;
    markup += end < text.size() ? " " : "";
    start = end + 1;
  }
  return markup;
}

std::string tooltip(const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) {
    if (!line.empty()) {
      text += (text.empty() ? "" : "&#10;") + escaped(line);
    }
  }
  return "<title>" + text + "</title>";
}

std::string short_name(std::string_view name) {
  constexpr int longest = 44;
  return shorten(printable(name), longest);
}

double text_width(std::string_view text) {
  constexpr double font_size = 11;
  double ems = 0;
  std::string beyond_ascii;
  for (const char letter : text) {
    if (static_cast<unsigned char>(letter) >= 0x80) {
      beyond_ascii += letter;
    } else if (std::string_view(" !'(),-./:;I[]fijlrt|").find(letter) != std::string_view::npos) {
      ems += 0.31;
    } else if (std::string_view("%@MWmw").find(letter) != std::string_view::npos) {
      ems += 0.9;
    } else {
      ems += letter >= 'A' && letter <= 'Z' ? 0.72 : 0.56;
    }
  }
  return font_size * (ems + 0.6 * display_width(beyond_ascii));
}

std::string px(double length) { return fmt::format("{:.9g}", std::round(length * 10) / 10 + 0.0); }

std::string device_class(int device) {
  constexpr int colours = 40; // As many as chart.css has.
  return fmt::format("d{}", device % colours);
}

} // namespace tercet::page
