#include "io/document/tree_builder.hpp"

#include "io/text/limits.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace tercet::io {
namespace {

bool surely_has_distinct_keys(const std::vector<Node>& items) {
  constexpr std::size_t few = 16;
  if (items.size() > few) {
    return false;
  }
  for (auto item = items.begin(); item != items.end(); ++item) {
    if (std::ranges::find(items.begin(), item, item->key(), &Node::key) != item) {
      return false;
    }
  }
  return true;
}

} // namespace

bool TreeBuilder::expects_key() const {
  return !open_.empty() && open_.back().node.is_table() && open_.back().key_line == 0;
}

void TreeBuilder::open(Node::Kind kind, int line) {
  findings_.fail_if_above(open_.size() + 1, limits::nesting, "levels of nesting", line);
  open_.push_back({Node(kind, "", line)});
}

void TreeBuilder::key(std::string_view text, int line) {
  open_.back().key = text;
  open_.back().key_line = line;
}

Node TreeBuilder::close() {
  Node node = std::move(open_.back().node);
  open_.pop_back();
  if (node.is_table() && !surely_has_distinct_keys(node.items())) {
    drop_repeated_keys(node);
  }
  node.items().shrink_to_fit();
  return node;
}

void TreeBuilder::add(Node node, std::size_t values) {
  values_ += values;
  findings_.fail_if_above(values_, limits::values, "values", node.line());
  if (open_.empty()) {
    root_ = std::move(node);
    return;
  }
  Open& parent = open_.back();
  findings_.fail_if_above(parent.node.items().size() + 1, limits::list_items,
                          "items in one list or table", node.line());
  if (parent.node.is_table()) {
    node.set_line(std::exchange(parent.key_line, 0));
  }
  parent.node.set(parent.key, std::move(node));
}

Node TreeBuilder::finish() {
  for (const Repeat& repeat : repeats_) {
    findings_.add(repeat.line, "",
                  fmt::format("duplicate key {}; it is also on line {}", in_quotes(repeat.key),
                              repeat.first_line));
  }
  return std::move(root_);
}

void TreeBuilder::drop_repeated_keys(Node& table) {
  std::unordered_map<std::string, int> first_lines;
  std::erase_if(table.items(), [&](const Node& item) {
    const auto [first, is_new] = first_lines.emplace(item.key(), item.line());
    if (is_new || item.key() == merge_key) {
      return false;
    }
    if (repeats_.size() < limits::mistakes) {
      repeats_.push_back({first->first, item.line(), first->second});
    }
    return true;
  });
}

} // namespace tercet::io
