#include "io/document/syntax.hpp"
#include "io/document/tree_builder.hpp"
#include "io/document/yaml_events.hpp"
#include "io/text/limits.hpp"
#include "io/text/strings.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>
#include <utility>

namespace tercet::io {
namespace {

struct Extent {
  std::size_t values = 1;
  std::size_t bytes = 0;
  std::size_t depth = 0;
};

Extent extent_of(const Node& node) {
  Extent extent{.bytes = node.key().size() + node.text().size()};
  for (const Node& item : node.items()) {
    const Extent inner = extent_of(item);
    extent.values += inner.values;
    extent.bytes += inner.bytes;
    extent.depth = std::max(extent.depth, inner.depth + 1);
  }
  return extent;
}

Node::Kind plain_scalar_kind(std::string_view text) {
  if (text.empty() || text == "~" || text == "null" || text == "Null" || text == "NULL") {
    return Node::Kind::null;
  }
  return Node::Kind::text; // Only the key can tell whether `12` is a number or a name.
}

/// YAML writes a set as a table with no values.
Node list_of_keys(const Node& table) {
  Node list(Node::Kind::list, "", table.line());
  for (const Node& item : table.items()) {
    list.add(Node(Node::Kind::text, item.key(), item.line()));
  }
  return list;
}

class YamlReader {
public:
  explicit YamlReader(Findings& findings) : findings_(findings), tree_(findings) {}

  void handle(const yaml_event_t& event) {
    line_ = static_cast<int>(event.start_mark.line) + 1;
    switch (event.type) {
    case YAML_SCALAR_EVENT:
      scalar(event);
      break;
    case YAML_ALIAS_EVENT:
      alias(std::string(from_yaml(event.data.alias.anchor)));
      break;
    case YAML_SEQUENCE_START_EVENT:
      open(Node::Kind::list, event.data.sequence_start.anchor, event.data.sequence_start.tag);
      break;
    case YAML_MAPPING_START_EVENT:
      open(Node::Kind::table, event.data.mapping_start.anchor, event.data.mapping_start.tag);
      break;
    case YAML_SEQUENCE_END_EVENT:
    case YAML_MAPPING_END_EVENT:
      close();
      break;
    default:
      break;
    }
  }

  Node finish() { return tree_.finish(); }

private:
  struct Open {
    std::string anchor;
    bool is_set = false;
  };

  void scalar(const yaml_event_t& event) {
    const auto& scalar = event.data.scalar;
    const std::string_view tag = known_tag(scalar.tag);
    const std::string_view text(reinterpret_cast<const char*>(scalar.value), scalar.length);
    const bool is_plain = scalar.plain_implicit != 0;
    if (tag == "null" && plain_scalar_kind(text) != Node::Kind::null) {
      findings_.fail(line_, "the YAML tag '!!null' does not suit " + in_quotes(text));
    }
    Node node(is_plain || tag == "null" ? plain_scalar_kind(text) : Node::Kind::text, text, line_);
    if (text == "<<" && (is_plain || tag == "merge") && tree_.expects_key()) {
      tree_.key(merge_key, line_);
      return;
    }
    remember(from_yaml(scalar.anchor), node);
    place(std::move(node), 1);
  }

  void alias(const std::string& name) {
    const auto found = anchors_.find(name);
    if (found == anchors_.end()) {
      findings_.fail(line_, fmt::format("the alias {} has no anchor that ends before it",
                                        in_quotes('*' + name)));
    }
    const Extent extent = charge_for_copy(found->second);
    Node copy = found->second;
    copy.set_line(line_);
    place(std::move(copy), extent.values);
  }

  void open(Node::Kind kind, const yaml_char_t* anchor, const yaml_char_t* tag) {
    const bool is_set = known_tag(tag) == "set" && kind == Node::Kind::table;
    if (tree_.expects_key()) {
      findings_.fail(line_, "a key must be a name, not a list or a table");
    }
    tree_.open(kind, line_);
    open_.push_back({std::string(from_yaml(anchor)), is_set});
  }

  void close() {
    Node node = tree_.close();
    if (node.find(merge_key) != nullptr) {
      node = merged(std::move(node));
    }
    if (open_.back().is_set) {
      node = list_of_keys(node);
    }
    remember(open_.back().anchor, node);
    open_.pop_back();
    place(std::move(node), 1);
  }

  void place(Node node, std::size_t values) {
    if (tree_.expects_key()) {
      if (!node.is_scalar()) {
        findings_.fail(line_, "a key must be a name, not a list or a table");
      }
      tree_.key(node.text(), line_);
    } else if (tree_.depth() > 0) {
      tree_.add(std::move(node), values);
    } else if (!node.is_null()) {
      if (std::exchange(has_document_, true)) {
        findings_.fail(node.line(), "a second YAML document starts here; a file holds one");
      }
      tree_.add(std::move(node), values);
    }
  }

  void remember(std::string_view anchor, Node& node) {
    if (!anchor.empty()) {
      charge_for_copy(node);
      anchors_.insert_or_assign(std::string(anchor), node);
      node.mark_anchored();
    }
  }

  /// A few lines of aliases of aliases can stand for billions of values.
  Extent charge_for_copy(const Node& node) {
    const Extent extent = extent_of(node);
    copied_values_ += extent.values;
    copied_bytes_ += extent.bytes;
    findings_.fail_if_above(copied_values_, limits::alias_values, "values in YAML aliases", line_);
    findings_.fail_if_above(copied_bytes_, limits::file_bytes, "bytes in YAML aliases", line_);
    findings_.fail_if_above(tree_.depth() + extent.depth, limits::nesting, "levels of nesting",
                            line_);
    return extent;
  }

  /// A table's own keys beat merged ones, and an earlier source beats a later one.
  Node merged(Node table) {
    Node result(Node::Kind::table, "", table.line());
    std::unordered_set<std::string> keys{std::string(merge_key)};
    const auto take_from = [&](Node& source) {
      if (!source.is_table()) {
        findings_.fail(source.line(), "'<<' merges a table, or a list of tables");
      }
      for (Node& item : source.items()) {
        if (keys.emplace(item.key()).second) {
          result.items().push_back(std::exchange(item, Node()));
        }
      }
    };
    take_from(table);
    for (Node& item : table.items()) {
      if (item.key() == merge_key && item.is_list()) {
        std::ranges::for_each(item.items(), take_from);
      } else if (item.key() == merge_key) {
        take_from(item);
      }
    }
    return result;
  }

  /// "null" for `!!null`, and so on. Refuses a tag under which the text is not the value.
  std::string_view known_tag(const yaml_char_t* tag) {
    constexpr std::string_view standard = "tag:yaml.org,2002:";
    const std::string_view whole = from_yaml(tag);
    if (whole.size() <= 1) {
      return {};
    }
    const bool is_standard = whole.starts_with(standard);
    const std::string_view name = whole.substr(is_standard ? standard.size() : 0);
    if (!is_standard || name == "binary" || name.starts_with("python/object")) {
      findings_.fail(line_, fmt::format("the YAML tag {} has no meaning here; write plain values",
                                        in_quotes((is_standard ? "!!" : "") + std::string(name))));
    }
    return name;
  }

  Findings& findings_;
  TreeBuilder tree_;
  std::unordered_map<std::string, Node> anchors_;
  std::vector<Open> open_;
  std::size_t copied_values_ = 0;
  std::size_t copied_bytes_ = 0;
  int line_ = 0;
  bool has_document_ = false;
};

} // namespace

std::variant<Node, SyntaxError> parse_yaml(std::string_view text, Findings& findings) {
  YamlEvents events(text);
  YamlReader reader(findings);
  while (const yaml_event_t* const event = events.next()) {
    if (event->type == YAML_STREAM_END_EVENT) {
      return reader.finish();
    }
    reader.handle(*event);
  }
  return events.error();
}

} // namespace tercet::io
