#pragma once

#include "solve/explain/repair.hpp"

#include <string>

namespace tercet::explain {

/// Such as "the memory of device 'hub'".
std::string limit_name(const Model& model, Limit limit);

/// Exact for a round value.
std::string value_text(Limit limit, double value);

/// Such as "raise the memory of device 'hub' to 6 GiB".
std::string change_text(const Model& model, const Change& change);

std::string conflict_sentence(const Model& model, const Conflict& conflict);
std::string repair_sentence(const Model& model, const Repair& repair);

/// Like `join_words`, but a long list ends in "and 12 more".
std::string join_some(std::vector<std::string> words, std::string_view conjunction = "and");

} // namespace tercet::explain
