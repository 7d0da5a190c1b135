#pragma once

#include "io/document/document.hpp"
#include "io/document/fields.hpp"
#include "io/text/findings.hpp"

#include <tercet/problem.hpp>

#include <vector>

namespace tercet::io {

/// One task for each item of a document's `tasks`.
std::vector<Task> read_tasks(const Node& list, FieldReader& fields, Findings& findings);

} // namespace tercet::io
