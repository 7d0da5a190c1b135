#pragma once

#include "io/document/document.hpp"
#include "io/text/units.hpp"

#include <tercet/problem.hpp>

#include <string>

namespace tercet::io {

/// YAML gets units, where it can those in use, and JSON numbers in base units.
Node problem_document(const Problem& problem, bool is_yaml, const UnitsInUse& units = {});

/// Whether a problem is saved there as YAML, by the ending, rather than as JSON.
bool is_yaml_path(const std::string& path);

/// What save_problem writes to this path.
std::string text_for_file(const Problem& problem, const std::string& path);

/// "saved 3 tasks, 2 arcs and 2 devices to problem.yaml".
std::string saved_sentence(const Problem& problem, const std::string& path);

} // namespace tercet::io
