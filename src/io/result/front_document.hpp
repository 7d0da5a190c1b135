#pragma once

#include "io/document/document.hpp"

#include <tercet/pareto.hpp>

#include <optional>
#include <string>
#include <string_view>

namespace tercet::io {

Node to_document(const Front& front);

/// One row for each point, with its figures alone.
std::string front_csv(const Front& front);

bool is_front_document(const Node& root);

/// Keys that are left out keep their defaults. Throws InputError, which calls the file `name`.
Front front_from_document(const Node& root, const std::string& name);

/// The result that the document holds. Of a front, that is the point of this number, counting from
/// 1, or else the knee. Throws InputError.
Result result_or_point(const Node& root, const std::string& name, std::optional<int> point);

/// Reads two or three names, such as "latency,energy". Throws InputError.
Objectives parse_objectives(std::string_view text);

} // namespace tercet::io
