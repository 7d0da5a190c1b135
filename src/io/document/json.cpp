#include "io/document/syntax.hpp"
#include "io/document/tree_builder.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>

namespace tercet::io {
namespace {

/// Tells the line of the last byte read, which the library's events do not.
class LineCountingIterator {
public:
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  struct Count {
    int line = 1;
    bool is_at_line_end = false;
  };

  LineCountingIterator(const char* at, Count& count) : at_(at), count_(&count) {}

  reference operator*() const { return *at_; }
  bool operator==(const LineCountingIterator& other) const { return at_ == other.at_; }

  LineCountingIterator& operator++() {
    count_->line += count_->is_at_line_end ? 1 : 0;
    count_->is_at_line_end = *at_++ == '\n';
    return *this;
  }

private:
  const char* at_;
  Count* count_;
};

/// Receives the events of nlohmann::json::sax_parse.
class JsonEvents {
public:
  JsonEvents(Findings& findings, const int& line) : tree_(findings), line_(line) {}

  bool null() { return scalar(Node::Kind::null, "null"); }
  bool boolean(bool value) { return scalar(Node::Kind::boolean, value ? "true" : "false"); }
  bool number_integer(std::int64_t value) { return number_float(0, std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) { return number_float(0, std::to_string(value)); }
  bool number_float(double /*value*/, std::string text) {
    std::ranges::replace(text, ',', '.'); // The library puts in the locale's decimal mark.
    return scalar(Node::Kind::number, text);
  }
  bool string(const std::string& text) { return scalar(Node::Kind::text, text); }
  static bool binary(const nlohmann::json::binary_t& /*bytes*/) { return false; }
  bool start_object(std::size_t /*size*/) { return open(Node::Kind::table); }
  bool start_array(std::size_t /*size*/) { return open(Node::Kind::list); }
  bool end_object() { return end_array(); }

  bool end_array() {
    tree_.add(tree_.close());
    return true;
  }

  bool key(const std::string& text) {
    tree_.key(text, line_);
    return true;
  }

  bool parse_error(std::size_t /*offset*/, const std::string& /*token*/,
                   const std::exception& error) {
    // The message reads "[name] parse error at ...: syntax error while parsing ... - CAUSE".
    constexpr std::size_t longest = 200;
    std::string_view cause = error.what();
    const std::size_t dash = cause.find(" - ");
    cause.remove_prefix(dash == std::string_view::npos ? cause.find(' ') + 1 : dash + 3);
    cause = cause.substr(0, cause.find("; last read")).substr(0, longest);
    error_ = {line_, "not valid JSON: " + std::string(cause)};
    return false;
  }

  Node finish() { return tree_.finish(); }
  [[nodiscard]] const SyntaxError& error() const { return error_; }

private:
  bool scalar(Node::Kind kind, std::string_view text) {
    tree_.add(Node(kind, text, line_));
    return true;
  }

  bool open(Node::Kind kind) {
    tree_.open(kind, line_);
    return true;
  }

  TreeBuilder tree_;
  const int& line_;
  SyntaxError error_;
};

} // namespace

std::variant<Node, SyntaxError> parse_json(std::string_view text, Findings& findings) {
  LineCountingIterator::Count count;
  JsonEvents events(findings, count.line);
  if (nlohmann::json::sax_parse(LineCountingIterator(text.data(), count),
                                LineCountingIterator(text.data() + text.size(), count), &events,
                                nlohmann::json::input_format_t::json, /*strict=*/true,
                                /*ignore_comments=*/true)) {
    return events.finish();
  }
  return events.error();
}

} // namespace tercet::io
