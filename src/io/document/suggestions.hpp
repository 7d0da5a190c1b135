#pragma once

#include "io/document/document.hpp"

#include <span>
#include <string>
#include <string_view>

// What was meant by a key or a word that is not known. Each hint starts with "; ".

namespace tercet::io {

using Words = std::span<const std::string_view>;

/// "; did you mean 'x'?", or else all the known words after `lead`.
std::string suggest_word(std::string_view word, Words known, std::string_view lead);

/// Advice for an entry that a slip in YAML's syntax has made; else nothing.
std::string syntax_hint(const Node& item);

/// Whether the word is a likely misspelling of one that is known.
bool is_near(std::string_view word, Words known);

/// The same for a key of a problem file, which may also be an engineer's word for a known key, have
/// a unit in its name, or belong in another place. Nothing if there is no likely meaning.
std::string suggest_key(std::string_view key, Words known);

/// Whether an unknown key was likely meant as this one.
bool is_meant_as(std::string_view unknown, std::string_view key);

/// Advice for an item of a table that is really the rest of a list with no brackets; else nothing.
std::string brackets_hint(const Node& table, const Node& item);

} // namespace tercet::io
