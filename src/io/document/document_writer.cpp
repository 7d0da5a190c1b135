#include "io/document/document.hpp"
#include "io/document/text_editor.hpp"
#include "io/text/strings.hpp"
#include "model/characters.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

namespace tercet::io {
namespace {

constexpr std::size_t line_width = 100;

std::string code_escape(std::uint32_t code, bool is_yaml) {
  if (code <= 0xffff) {
    return fmt::format("\\u{:04x}", code);
  }
  return is_yaml
             ? fmt::format("\\U{:08x}", code) // YAML has no surrogate pairs.
             : fmt::format("\\u{:04x}\\u{:04x}", 0xd7c0 + (code >> 10U), 0xdc00 + (code & 0x3ffU));
}

/// The hidden characters include those that YAML forbids or takes for a line end.
void append_quoted(std::string& out, std::string_view text, bool is_yaml) {
  const auto is_ordinary = [](char letter) {
    return letter >= ' ' && letter <= '~' && letter != '"' && letter != '\\';
  };
  const std::size_t ordinary = std::ranges::find_if_not(text, is_ordinary) - text.begin();
  out += '"';
  out.append(text.data(), ordinary);
  text.remove_prefix(ordinary);
  for (char32_t previous = 0; !text.empty();) {
    const auto [code, length] = first_character(text);
    const std::string_view character = length == 0 ? "\ufffd" : text.substr(0, length);
    if (is_hidden(code, std::exchange(previous, code)) && length > 0) {
      out += code_escape(code, is_yaml);
    } else {
      out += character == "\"" || character == "\\" ? "\\" : "";
      out += character;
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  out += '"';
}

/// Whether every YAML reader takes this for text when it has no quotes: a word, or an amount.
bool is_plain_yaml(std::string_view text) {
  const auto is_safe = [](char letter) {
    return is_letter(letter) || is_digit(letter) ||
           std::string_view(" _-./+%").find(letter) != std::string_view::npos;
  };
  if (text.empty() || text.back() == ' ' || !std::ranges::all_of(text, is_safe)) {
    return false;
  }
  static constexpr std::array<std::string_view, 9> keywords{"y",   "n",    "yes",   "no",  "on",
                                                            "off", "true", "false", "null"};
  return is_letter(text.front())
             ? std::ranges::find(keywords, to_lower(text)) == keywords.end()
             : is_digit(text.front()) && text.find_first_of(" %/") != std::string_view::npos;
}

bool is_list_of_tables(const Node& node) {
  return node.is_list() && std::ranges::any_of(node.items(), &Node::is_table);
}

class DocumentWriter {
public:
  explicit DocumentWriter(bool is_yaml) : is_yaml_(is_yaml) {}

  std::string take() { return std::move(out_); }

  /// An item of a list stays on one line, however long, unless it holds a long list of tables.
  void json_block(const Node& node, std::size_t indent, bool is_item) {
    const bool holds_rows = std::ranges::any_of(node.items(), [](const Node& item) {
      return is_list_of_tables(item) && item.items().front().items().size() > 4;
    });
    const bool is_open = indent == 0 || is_list_of_tables(node) || holds_rows;
    if (node.items().empty() || (!is_open && is_item)) {
      flow(node);
      return;
    }
    if (!is_open && try_flow(node)) {
      return;
    }
    out_ += node.is_list() ? '[' : '{';
    for (const Node& item : node.items()) {
      out_ += &item == node.items().data() ? "\n" : ",\n";
      out_.append(indent + 2, ' ');
      key(node, item);
      json_block(item, indent + 2, node.is_list());
    }
    out_ += '\n';
    out_.append(indent, ' ');
    out_ += node.is_list() ? ']' : '}';
  }

  /// Writes the items of a list or table; the first goes on the current line.
  void yaml_block(const Node& node, std::size_t indent) {
    for (const Node& item : node.items()) {
      if (&item != node.items().data()) {
        out_ += '\n';
        out_.append(indent, ' ');
      }
      out_ += node.is_list() ? "- " : "";
      key(node, item);
      if ((indent == 0 && is_list_of_tables(item)) || !try_flow(item)) {
        if (node.is_table()) {
          out_.back() = '\n';
          out_.append(indent + 2, ' ');
        }
        yaml_block(item, indent + 2);
      }
    }
  }

  void flow(const Node& node) {
    if (node.is_null()) {
      out_ += "null";
    } else if (node.kind() == Node::Kind::text) {
      text(node.text());
    } else if (node.is_scalar()) {
      out_ += node.text();
    } else {
      out_ += node.is_list() ? '[' : '{';
      for (const Node& item : node.items()) {
        out_.append(", ", &item == node.items().data() ? 0 : 2);
        key(node, item);
        flow(item);
      }
      out_ += node.is_list() ? ']' : '}';
    }
  }

private:
  /// Writes the node on the current line if it fits there.
  bool try_flow(const Node& node) {
    const std::size_t start = out_.size();
    const std::size_t line_start = out_.rfind('\n') + 1;
    flow(node);
    if (out_.size() - line_start > line_width && !node.items().empty()) {
      out_.resize(start);
    }
    return out_.size() > start;
  }

  void key(const Node& parent, const Node& item) {
    if (parent.is_table()) {
      text(item.key());
      out_ += ": ";
    }
  }

  void text(std::string_view text) {
    if (is_yaml_ && is_plain_yaml(text)) {
      out_ += text;
    } else {
      append_quoted(out_, text, is_yaml_);
    }
  }

  bool is_yaml_;
  std::string out_;
};

} // namespace

std::string write_inline(const Node& value, bool is_yaml) {
  DocumentWriter writer(is_yaml);
  writer.flow(value);
  return writer.take();
}

std::string write_json(const Node& root) {
  DocumentWriter writer(false);
  writer.json_block(root, 0, false);
  return writer.take() + '\n';
}

std::string write_yaml(const Node& root) {
  DocumentWriter writer(true);
  if (root.items().empty()) {
    writer.flow(root);
  } else {
    writer.yaml_block(root, 0);
  }
  return writer.take() + '\n';
}

} // namespace tercet::io
