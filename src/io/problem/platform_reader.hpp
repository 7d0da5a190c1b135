#pragma once

#include "io/document/document.hpp"
#include "io/document/fields.hpp"
#include "io/text/findings.hpp"

#include <tercet/problem.hpp>

#include <vector>

namespace tercet::io {

/// Reads the `devices` and `links` of a document into the problem. Returns the node of each link,
/// since a node that says `between` or `among` makes several.
std::vector<const Node*> read_platform(const Node& root, FieldReader& fields, Findings& findings,
                                       Problem& problem);

/// The item's id. For an item that has none it is made up, so that no other mistake follows.
std::string read_id(const Node& item, std::size_t number, FieldReader& fields);

} // namespace tercet::io
