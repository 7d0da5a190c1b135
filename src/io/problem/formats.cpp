#include "io/problem/formats.hpp"

#include "io/document/fields.hpp"
#include "io/import/dot_survey.hpp"
#include "io/import/table/header.hpp"
#include "io/problem/keys.hpp"
#include "io/text/files.hpp"
#include "io/text/strings.hpp"
#include "model/wording.hpp"

#include <algorithm>
#include <array>

namespace tercet::io {
namespace {

constexpr auto all_formats = std::to_array<Format>({
    {"yaml", true},
    {"json", true},
    {"csv", false, import_table},
    {"tsv", false, import_table},
    {"dot", false, import_dot, true},
    {"stg", false, import_stg},
    {"tgff", false, import_tgff, true},
    {"wfformat", true, import_wfformat},
    {"dax", false, import_dax},
    {"pegasus", true, import_pegasus},
    {"saga", true, import_saga},
});

const Format* find_format(std::string_view name) {
  const auto* const found = std::ranges::find(all_formats, name, &Format::name);
  return found == all_formats.end() ? nullptr : found;
}

std::string_view next_statement(Lines& lines) {
  while (lines.next() && lines.text().starts_with('#')) {
  }
  return lines.text();
}

/// Whether a line starts with `tasks:` or `devices:`, and nothing but a YAML value follows.
bool has_problem_key(std::string_view text) {
  for (Lines lines(text); lines.next();) {
    for (const std::string_view key : {"tasks:", "devices:", "\"tasks\":", "\"devices\":"}) {
      if (lines.text().starts_with(key)) {
        const std::string_view value = trim(lines.text().substr(key.size()));
        if (value.empty() || value.find_first_of("[#&*") == 0) {
          return true;
        }
      }
    }
  }
  return false;
}

/// Behind `//` comments or a Markdown fence, a line of JSON could pass for a table's header.
bool follows_remark_as_json(std::string_view text) {
  Lines lines(text);
  while (lines.next() && (lines.text().starts_with("//") || lines.text().starts_with("```"))) {
  }
  return lines.text().starts_with('{');
}

std::string_view name_by_content(std::string_view text) {
  Lines lines(text);
  const std::string_view first = next_statement(lines);
  const std::string_view second = next_statement(lines);
  if (first.starts_with('{') || follows_remark_as_json(text)) {
    return "json";
  }
  if (first.starts_with('<')) {
    return "dax";
  }
  if (starts_like_dot(text)) {
    return "dot";
  }
  if (has_problem_key(text)) {
    return "yaml";
  }
  if (first.starts_with('@') && text.find('{') != std::string_view::npos) {
    return "tgff";
  }
  if (find_header(text)) {
    return "csv";
  }
  if (lines_before_dot(text) > 0) {
    return "dot";
  }
  const std::vector<std::string_view> row = split_words(second, 3);
  return !first.empty() && is_digit(first[0]) && row.size() == 3 && row[0] == "0" ? "stg" : "";
}

} // namespace

std::vector<std::string_view> format_names() {
  std::vector<std::string_view> names(all_formats.size());
  std::ranges::transform(all_formats, names.begin(), &Format::name);
  return names;
}

const Format& format_named(std::string_view name) {
  const Format* const format = find_format(to_lower(name));
  if (format == nullptr) {
    throw InputError("unknown format " + in_quotes(name) +
                     suggest_word(name, format_names(), "expected"));
  }
  return *format;
}

const Format& recognise_text(std::string_view text, std::string_view file_name) {
  const Format* format = find_format(name_by_content(text));
  if (format == nullptr && !trim(text).empty()) {
    format = find_format(file_ending(file_name));
  }
  return format == nullptr ? all_formats.front() : *format;
}

const Format& recognise_tree(const Node& root) {
  if (root["workflow"].is_table() && root.find("tasks") == nullptr) {
    return format_named("wfformat");
  }
  if (root.find("jobs") != nullptr && root.find("pegasus") != nullptr) {
    return format_named("pegasus");
  }
  const bool is_graph_alone = root.find("dependencies") != nullptr &&
                              root.find("devices") == nullptr && root.find("tercet") == nullptr;
  return format_named(root.find("task_graph") != nullptr || is_graph_alone ? "saga" : "yaml");
}

} // namespace tercet::io
