#include "io/import/tgff_blocks.hpp"

#include "io/text/limits.hpp"
#include "io/text/strings.hpp"
#include "model/wording.hpp"

#include <algorithm>
#include <utility>

namespace tercet::io {
namespace {

std::vector<std::string_view> tgff_words(std::string_view text) {
  constexpr std::size_t most_words = 100;
  return split_words(text, most_words);
}

/// Adds a row, under the header among the comments since the last row, if there is one.
void add_tgff_row(TgffBlock& block, TgffRow row, const std::vector<std::string_view>& comments) {
  for (const std::string_view comment : comments) {
    const std::vector<std::string_view> names = tgff_words(comment);
    if (names.empty() || !block.columns.empty() || is_letter(row.words.front().front())) {
      continue;
    }
    const bool is_header = to_lower(names.front()) == "type";
    // A header of times is kept even if it does not fit, so that the misfit is reported.
    if (names.size() != row.words.size() &&
        !(is_header && comment.find("time") != std::string_view::npos)) {
      continue;
    }
    for (std::size_t at = 0; at < names.size(); ++at) {
      if (is_header) {
        block.columns.push_back(to_lower(names[at]));
      } else {
        block.attributes.push_back({to_lower(names[at]), row.words[at], row.line});
      }
    }
    if (is_header) {
      block.rows.clear();
    }
  }
  block.rows.push_back(std::move(row));
}

TgffBlock start_tgff_block(const TgffRow& row, Findings& findings) {
  if (!row.words.front().starts_with('@')) {
    findings.fail(row.line, "expected a block such as '@TASK_GRAPH 0 {', not " +
                                in_quotes(row.words.front()));
  }
  constexpr std::size_t longest_name = 100;
  TgffBlock block{.label = std::string(row.words.front().substr(1)),
                  .number = row.words.size() > 1 ? row.words[1] : "",
                  .line = row.line};
  findings.fail_if_above(block.name().size(), longest_name, "bytes in a block's name", row.line);
  return block;
}

} // namespace

bool TgffBlock::is_graph() const {
  return std::ranges::any_of(rows,
                             [](const TgffRow& row) { return to_lower(row.words[0]) == "task"; });
}

Node TgffBlock::attribute(std::string_view name) const {
  const auto found = std::ranges::find(attributes, name, &TgffAttribute::name);
  return found == attributes.end() ? Node() : Node(Node::Kind::text, found->value, found->line);
}

std::vector<TgffBlock> read_tgff_blocks(std::string_view text, Findings& findings) {
  constexpr std::size_t most_blocks = 100'000;
  constexpr std::size_t comments_kept = 8;
  std::vector<TgffBlock> blocks;
  std::vector<std::string_view> comments;
  bool is_open = false;
  std::size_t values = 0;
  for (Lines lines(text); lines.next();) {
    std::string_view line = trim(lines.text().substr(0, lines.text().find('#')));
    if (line.empty()) {
      comments.erase(comments.begin(), comments.begin() + (comments.size() / comments_kept));
      comments.push_back(lines.text().substr(1));
      continue;
    }
    const char last = line.back();
    line.remove_suffix(last == '{' || last == '}' ? 1 : 0);
    TgffRow row{lines.number(), tgff_words(line)};
    values += row.words.size();
    findings.fail_if_above(values, 2 * limits::values, "words", row.line);
    if (is_open && (line.starts_with('@') || last == '{')) {
      break;
    }
    if (!row.words.empty() && is_open) {
      findings.fail_if_above(blocks.back().rows.size(), 2 * limits::list_items, "rows", row.line);
      add_tgff_row(blocks.back(), std::move(row), comments);
    } else if (!row.words.empty()) {
      findings.fail_if_above(blocks.size() + 1, most_blocks, "blocks", row.line);
      blocks.push_back(start_tgff_block(row, findings));
    }
    is_open = !blocks.empty() && (last == '{' || (is_open && last != '}'));
    comments.clear();
  }
  if (is_open) {
    findings.fail(blocks.back().line, "this block has no closing '}'");
  }
  return blocks;
}

} // namespace tercet::io
