#pragma once

#include "io/document/syntax.hpp"
#include "io/text/strings.hpp"

#include <fmt/core.h>
#include <yaml.h>

#include <new>

namespace tercet::io {

inline std::string_view from_yaml(const yaml_char_t* text) {
  return text == nullptr ? "" : reinterpret_cast<const char*>(text);
}

/// Owns libyaml's parser and its current event.
class YamlEvents {
public:
  explicit YamlEvents(std::string_view text) : text_(text) {
    if (yaml_parser_initialize(&parser_) == 0) {
      throw std::bad_alloc();
    }
    const char* const bytes = text.empty() ? "" : text.data();
    yaml_parser_set_input_string(&parser_, reinterpret_cast<const unsigned char*>(bytes),
                                 text.size());
  }
  YamlEvents(const YamlEvents&) = delete;
  YamlEvents& operator=(const YamlEvents&) = delete;
  ~YamlEvents() {
    yaml_event_delete(&event_);
    yaml_parser_delete(&parser_);
  }

  /// Null after a syntax error.
  const yaml_event_t* next() {
    yaml_event_delete(&event_);
    return yaml_parser_parse(&parser_, &event_) == 0 ? nullptr : &event_;
  }

  [[nodiscard]] SyntaxError error() const {
    if (parser_.error == YAML_MEMORY_ERROR) {
      throw std::bad_alloc();
    }
    std::string cause = fmt::format("not valid YAML: {}", parser_.problem);
    if (parser_.error == YAML_READER_ERROR) {
      return {line_at(text_, parser_.problem_offset), cause};
    }
    if (parser_.context != nullptr && parser_.context_mark.line != parser_.problem_mark.line) {
      cause += fmt::format(" ({} that starts on line {})", parser_.context,
                           parser_.context_mark.line + 1);
    }
    const int next = parser_.buffer.pointer == nullptr ? 0 : *parser_.buffer.pointer;
    if (next == '\t') {
      cause += "; indent with spaces, not tabs";
    } else if (next == '`') {
      cause += "; remove the ``` lines of Markdown, or put this value in quotes";
    } else if (next == '@' || next == '%') {
      cause += fmt::format("; put a value that starts with {:c} in quotes", next);
    } else if (const std::size_t at = text_.find(":\u00a0"); at != std::string_view::npos) {
      cause += fmt::format("; line {} has a no-break space after a colon", line_at(text_, at));
    }
    return {static_cast<int>(parser_.problem_mark.line) + 1, cause};
  }

private:
  std::string_view text_;
  yaml_parser_t parser_{};
  yaml_event_t event_{};
};

} // namespace tercet::io
