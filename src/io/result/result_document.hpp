#pragma once

#include "io/document/document.hpp"
#include "model/version.hpp"

#include <tercet/result.hpp>

#include <string>

namespace tercet::io {

/// The table, led by the version of the format and by that of the Tercet that made it, if known.
Node with_versions(Node table, const std::string& version = this_version());

Node to_document(const Result& result);
Node to_document(const Weights& weights);
Node to_document(const Ranges& ranges); ///< Only those that are set.
Node to_document(const Limits& limits); ///< Likewise.
Node overruns_node(int overruns);       ///< A number, or "all".

/// Throws InputError, which calls the file `name`.
Result result_from_document(const Node& root, const std::string& name);

} // namespace tercet::io
