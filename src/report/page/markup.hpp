#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>
#include <vector>

namespace tercet::page {

/// HTML or SVG, built a line at a time. Users' names must go through `escaped`.
class Markup {
public:
  template <class... Values> void line(fmt::format_string<Values...> format, Values&&... values) {
    add(fmt::format(format, std::forward<Values>(values)...));
  }
  /// Text that is markup already.
  void add(std::string_view markup);

  [[nodiscard]] const std::string& text() const { return text_; }

private:
  std::string text_;
};

/// Safe as text or as an attribute's value, in HTML and XML, and all on one line.
std::string escaped(std::string_view text);

/// Escaped, and with each number tied to the word after it, so that no line ends inside "4.2 mJ".
std::string prose(std::string_view text);

/// The `<title>` of a mark, which is its tooltip and its name for a screen reader. Escapes the
/// lines, and leaves out those that are empty.
std::string tooltip(const std::vector<std::string>& lines);

/// A name short enough to draw; not yet escaped.
std::string short_name(std::string_view name);

/// An estimate, in pixels, for the charts' typeface at 11 pixels.
double text_width(std::string_view text);

/// A length to a tenth of a pixel, with no needless digits.
std::string px(double length);

/// The CSS class that gives a device its colour.
std::string device_class(int device);

} // namespace tercet::page
