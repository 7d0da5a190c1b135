#pragma once

#include "io/text/strings.hpp"

#include <algorithm>
#include <cstddef>
#include <string_view>

namespace tercet::io {

struct DotToken {
  static constexpr char name = 'n';
  static constexpr char arc = '>';
  static constexpr char unclosed = '"';

  char kind = 0; ///< One of the above, a punctuation mark, or 0 at the end.
  std::string_view text;
  int line = 0;
};

/// Cuts DOT into tokens where cgraph does.
class DotTokens {
public:
  explicit DotTokens(std::string_view text) : rest_(text) {}

  [[nodiscard]] const char* position() const { return rest_.data(); }

  DotToken next() {
    skip_blanks_and_comments();
    const int line = line_;
    if (rest_.empty()) {
      return {0, {}, line};
    }
    if (rest_.starts_with("->") || rest_.starts_with("--")) {
      return {DotToken::arc, take(2), line};
    }
    if (rest_.front() == '"' || rest_.front() == '<' || rest_.starts_with("/*")) {
      const std::size_t size = rest_.front() == '/' ? 0 : quoted_size();
      return size == 0 ? DotToken{DotToken::unclosed, take(rest_.size()), line}
                       : DotToken{DotToken::name, take(size).substr(1, size - 2), line};
    }
    const std::size_t size = word_size();
    const char kind = rest_.front() == '>' ? '?' : rest_.front();
    return size == 0 ? DotToken{kind, take(1), line} : DotToken{DotToken::name, take(size), line};
  }

private:
  std::string_view take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    line_ += static_cast<int>(std::ranges::count(taken, '\n'));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  void skip_blanks_and_comments() {
    while (!rest_.empty()) {
      if (rest_.front() == ' ' || rest_.front() == '\t' || rest_.front() == '\n') {
        take(1);
      } else if (rest_.starts_with('#') || rest_.starts_with("//")) {
        take(rest_.find('\n'));
      } else if (rest_.starts_with("/*") && rest_.find("*/", 2) != std::string_view::npos) {
        take(rest_.find("*/", 2) + 2);
      } else {
        return;
      }
    }
  }

  /// Of a quoted or an HTML string, with its marks; 0 if it never ends.
  [[nodiscard]] std::size_t quoted_size() const {
    const bool is_html = rest_.front() == '<';
    int depth = 1;
    for (std::size_t at = 1; at < rest_.size(); ++at) {
      if (is_html) {
        depth += (rest_[at] == '<' ? 1 : 0) - (rest_[at] == '>' ? 1 : 0);
      } else if (rest_[at] == '\\') {
        ++at;
      } else if (rest_[at] == '"') {
        depth = 0;
      }
      if (depth == 0) {
        return at + 1;
      }
    }
    return 0;
  }

  /// A numeral ends at its second point or its first letter, as it does for cgraph.
  [[nodiscard]] std::size_t word_size() const {
    const auto is_in_word = [](char byte) {
      return is_letter(byte) || is_digit(byte) || byte == '_' ||
             static_cast<unsigned char>(byte) >= 0x80;
    };
    const auto end_of = [&](std::size_t start, auto is_inside) -> std::size_t {
      return std::find_if_not(rest_.begin() + start, rest_.end(), is_inside) - rest_.begin();
    };
    if (is_in_word(rest_.front()) && !is_digit(rest_.front())) {
      return end_of(0, is_in_word);
    }
    const std::size_t whole = end_of(rest_.starts_with('-') ? 1 : 0, is_digit);
    return rest_.substr(whole).starts_with('.') ? end_of(whole + 1, is_digit) : whole;
  }

  std::string_view rest_;
  int line_ = 1;
};

} // namespace tercet::io
