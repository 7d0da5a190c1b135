#pragma once

#include "io/document/document.hpp"
#include "io/import/importers.hpp"

#include <string_view>
#include <vector>

namespace tercet::io {

struct Format {
  std::string_view name;
  bool is_tree = false;                               ///< Written in YAML or JSON.
  Imported (*import)(const ImportRequest&) = nullptr; ///< Null for Tercet's own.
  bool may_hold_several_graphs = false;
};

std::vector<std::string_view> format_names();

/// Throws InputError for an unknown name.
const Format& format_named(std::string_view name);

/// By the decoded text; the file's name decides only where that says nothing.
const Format& recognise_text(std::string_view text, std::string_view file_name);

/// Tells apart the formats that are written in YAML or JSON.
const Format& recognise_tree(const Node& root);

} // namespace tercet::io
