#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tercet::io {

constexpr bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
constexpr bool is_letter(char letter) {
  return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
}

/// The bytes of the blank that starts the text, or 0. No-break and thin spaces are blanks too.
std::size_t leading_blank(std::string_view text);

std::string_view trim(std::string_view text);
std::string to_lower(std::string_view text);

/// The trimmed pieces between any of the separators, without the empty ones; the first `most`.
std::vector<std::string_view> split(std::string_view text, std::string_view separators,
                                    std::size_t most);

/// The pieces between blanks; the first `most`.
std::vector<std::string_view> split_words(std::string_view text, std::size_t most);

/// Nothing unless the text is all digits, and not absurdly many.
std::optional<std::size_t> parse_count(std::string_view text);

/// The line, counting from 1, on which this byte stands.
int line_at(std::string_view text, std::size_t offset);

/// Walks through the lines that are not blank, and trims them.
class Lines {
public:
  explicit Lines(std::string_view text) : rest_(text) {}

  bool next();
  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] int number() const { return number_; }

private:
  std::string_view rest_;
  std::string_view text_;
  int number_ = 0;
};

/// Reads true, yes or on, and their opposites, in any letter case.
std::optional<bool> truth_of(std::string_view word);

} // namespace tercet::io
