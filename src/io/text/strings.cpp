#include "io/text/strings.hpp"

#include <algorithm>
#include <array>
#include <charconv>

namespace tercet::io {
namespace {

constexpr std::array<std::string_view, 9> blanks{" ",      "\t",     "\n",     "\r",    "\u00a0",
                                                 "\u2009", "\u200b", "\u202f", "\ufeff"};

bool is_plain_character(char byte) { return byte > ' ' && byte < '\x7f'; }

std::size_t trailing_blank(std::string_view text) {
  if (!text.empty() && !is_plain_character(text.back())) {
    for (const std::string_view blank : blanks) {
      if (text.ends_with(blank)) {
        return blank.size();
      }
    }
  }
  return 0;
}

} // namespace

std::size_t leading_blank(std::string_view text) {
  if (!text.empty() && !is_plain_character(text.front())) {
    for (const std::string_view blank : blanks) {
      if (text.starts_with(blank)) {
        return blank.size();
      }
    }
  }
  return 0;
}

std::string_view trim(std::string_view text) {
  while (const std::size_t size = leading_blank(text)) {
    text.remove_prefix(size);
  }
  while (const std::size_t size = trailing_blank(text)) {
    text.remove_suffix(size);
  }
  return text;
}

std::string to_lower(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') {
      letter = static_cast<char>(letter - 'A' + 'a');
    }
  }
  return lower;
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators,
                                    std::size_t most) {
  std::vector<std::string_view> pieces;
  while (!text.empty() && pieces.size() < most) {
    const std::size_t end = std::min(text.find_first_of(separators), text.size());
    if (const std::string_view piece = trim(text.substr(0, end)); !piece.empty()) {
      pieces.push_back(piece);
    }
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return pieces;
}

std::vector<std::string_view> split_words(std::string_view text, std::size_t most) {
  std::vector<std::string_view> words;
  for (text = trim(text); !text.empty() && words.size() < most; text = trim(text)) {
    std::size_t size = 1;
    while (size < text.size() && leading_blank(text.substr(size)) == 0) {
      ++size;
    }
    words.push_back(text.substr(0, size));
    text.remove_prefix(size);
  }
  return words;
}

std::optional<std::size_t> parse_count(std::string_view text) {
  std::size_t count = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, count);
  return error == std::errc() && stop == end ? std::optional(count) : std::nullopt;
}

int line_at(std::string_view text, std::size_t offset) {
  return 1 + static_cast<int>(std::ranges::count(text.substr(0, offset), '\n'));
}

bool Lines::next() {
  text_ = {};
  while (text_.empty() && !rest_.empty()) {
    const std::size_t end = std::min(rest_.find('\n'), rest_.size());
    text_ = trim(rest_.substr(0, end));
    rest_.remove_prefix(std::min(end + 1, rest_.size()));
    ++number_;
  }
  return !text_.empty();
}

std::optional<bool> truth_of(std::string_view word) {
  const std::string lower = to_lower(word);
  if (lower == "true" || lower == "yes" || lower == "on") {
    return true;
  }
  return lower == "false" || lower == "no" || lower == "off" ? std::optional(false) : std::nullopt;
}

} // namespace tercet::io
