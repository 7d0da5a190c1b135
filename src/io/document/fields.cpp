#include "io/document/fields.hpp"

#include "io/problem/keys.hpp"
#include "io/text/decoding.hpp"
#include "io/text/limit_text.hpp"
#include "io/text/limits.hpp"
#include "io/text/strings.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace tercet::io {
namespace {

std::string shape_of(const Node& node) {
  if (node.is_scalar()) {
    return in_quotes(node.text());
  }
  return node.is_list() ? "a list" : "a table";
}

} // namespace

void FieldReader::enter(std::string_view kind, std::string_view id, std::size_t number) {
  kind_ = kind;
  id_ = id;
  number_ = number;
}

std::string FieldReader::place(std::string_view key) const {
  std::string words(kind_);
  if (!id_.empty()) {
    words += ' ' + in_quotes(id_);
  } else if (number_ > 0) {
    words += fmt::format(" {}", number_);
  }
  return fmt::format("{}{}{}", words, words.empty() || key.empty() ? "" : ", ", key);
}

void FieldReader::report(const Node& node, std::string cause, std::string_view key) {
  reported_.insert(&node);
  findings_.add(node.line(), place(key.empty() ? node.key() : key), std::move(cause));
}

bool FieldReader::expect_table(const Node& node, Words known, std::string_view key) {
  if (!node.is_table()) {
    if (!node.is_null()) {
      report(node,
             fmt::format("expected a table with keys such as '{}', not {}", known.front(),
                         shape_of(node)),
             key);
    }
    return false;
  }
  for (const Node& item : node.items()) {
    if (std::ranges::find(known, item.key()) == known.end()) {
      report_unknown_key(node, item, known, key.empty() ? node.key() : key);
    }
  }
  return true;
}

void FieldReader::report_unknown_key(const Node& table, const Node& item, Words known,
                                     std::string_view key) {
  std::string hint;
  for (const std::string& found :
       {brackets_hint(table, item), syntax_hint(item), suggest_key(item.key(), known),
        suggest_word(item.key(), known, "expected")}) {
    hint = hint.empty() ? found : hint;
  }
  reported_.insert(&item);
  findings_.add(item.line(), place(key), "unknown key " + in_quotes(item.key()) + hint);
}

const Node& FieldReader::require(const Node& table, std::string_view key) {
  const Node& value = table[key];
  const auto is_misspelling = [&](const Node& item) {
    return was_reported(item) && is_meant_as(item.key(), key);
  };
  if (value.is_null() && std::ranges::none_of(table.items(), is_misspelling)) {
    report(table, fmt::format("'{}' is missing", key));
  }
  return value;
}

std::span<const Node> FieldReader::one_or_many(const Node& node) {
  return node.is_list() || node.is_null() ? std::span(node.items()) : std::span(&node, 1);
}

std::span<const Node> FieldReader::list(const Node& node) {
  if (node.is_list() || node.is_null()) {
    return node.items();
  }
  report(node, fmt::format("expected a list, not {}; in YAML each item starts with '- '",
                           shape_of(node)));
  return {};
}

std::string FieldReader::name(const Node& node, std::string_view key) {
  if (!node.is_scalar()) {
    report(node, "expected a name, not " + shape_of(node), key);
  } else if (node.text().size() > limits::name_bytes) {
    report(node, fmt::format("a name is limited to {} bytes", limits::name_bytes), key);
  } else if (!is_utf8(node.text())) {
    report(node, "the name is not valid Unicode", key);
  } else if (!node.is_null()) {
    return std::string(node.text());
  }
  return {};
}

std::vector<std::string> FieldReader::names(const Node& node) {
  std::vector<std::string> result;
  for (const Node& item : one_or_many(node)) {
    if (!item.is_null()) {
      result.push_back(name(item, node.key()));
    }
  }
  return result;
}

std::optional<double> FieldReader::quantity(const Node& node, Quantity kind, std::string_view key) {
  if (node.is_null()) {
    return std::nullopt;
  }
  Reading reading = node.is_scalar() ? read_quantity(node.text(), kind)
                                     : Reading{0, "expected a number, not " + shape_of(node)};
  if (!reading.fault.empty()) {
    report(node, std::move(reading.fault), key);
    return std::nullopt;
  }
  findings_.units().add(kind, reading.unit);
  return reading.value;
}

bool FieldReader::is_true(const Node& node) {
  const std::optional<bool> truth = truth_of(node.text());
  if (!truth && !node.is_null()) {
    report(node, "expected true or false, not " + shape_of(node));
  }
  return truth.value_or(false);
}

std::optional<std::size_t> FieldReader::choose(const Node& node, Words choices) {
  if (node.is_null()) {
    return std::nullopt;
  }
  const auto found = std::ranges::find(choices, to_lower(trim(node.text())));
  if (found == choices.end()) {
    report(node, fmt::format("cannot be {}{}", shape_of(node),
                             suggest_word(node.text(), choices, "expected")));
    return std::nullopt;
  }
  return found - choices.begin();
}

void FieldReader::check_version(const Node& root) {
  const Node& node = root["tercet"];
  const double version = quantity(node, Quantity::number).value_or(format_version);
  if (version > format_version) { // Its other keys may mean anything, so they are not judged.
    findings_.fail(node.line(),
                   fmt::format("the file has format version {}, but this Tercet reads only version "
                               "{}; use a newer Tercet",
                               version, format_version));
  }
  if (version != format_version) {
    report(node, fmt::format("the format version must be {}", format_version));
  }
}

Limits FieldReader::limits(const Node& table, std::string_view except) {
  Limits given;
  for (const std::string_view key : keys::limits) {
    if (const Node& node = table[key]; !node.is_null() && key != except) {
      std::string fault = node.is_scalar() ? read_limit(given, key, node.text(), findings_.units())
                                           : "expected a number, not " + shape_of(node);
      if (!fault.empty()) {
        report(node, std::move(fault));
      }
    }
  }
  return given;
}

Weights FieldReader::weights(const Node& node) {
  if (!expect_table(node, keys::weights)) {
    return {};
  }
  const auto weight = [&](std::string_view key) {
    return quantity(node[key], Quantity::number, node.key()).value_or(0);
  };
  const Weights given{weight("latency"), weight("energy"), weight("reliability")};
  const auto is_bad = [&](const Node& item) { return was_reported(item); };
  return given == Weights{0, 0, 0} && std::ranges::any_of(node.items(), is_bad) ? Weights{} : given;
}

std::optional<Range> FieldReader::range(const Node& node, Quantity kind) {
  if (node.is_null()) {
    return std::nullopt;
  }
  const std::vector<Node>& ends = node.items();
  if (!node.is_list() || ends.size() != 2 || ends[0].is_null() || ends[1].is_null()) {
    report(node, "a range is a list of two numbers, as in [0, 10]");
    return std::nullopt;
  }
  const std::optional<double> low = quantity(ends[0], kind, node.key());
  const std::optional<double> high = quantity(ends[1], kind, node.key());
  return low && high ? std::optional(Range{*low, *high}) : std::nullopt;
}

Ranges FieldReader::ranges(const Node& node) {
  expect_table(node, keys::ranges);
  return {range(node["latency"], Quantity::time), range(node["energy"], Quantity::energy),
          range(node["log_reliability"], Quantity::number)};
}

} // namespace tercet::io
