#pragma once

#include "io/document/document.hpp"
#include "io/import/importers.hpp"
#include "io/text/findings.hpp"

#include <tercet/io.hpp>
#include <tercet/problem.hpp>

// What is filled in where a file says nothing. Each assumption gets a note.

namespace tercet::io {

/// The `devices` that --processors stands for, each with the keys of `device`.
Node identical_devices(int count, const Node& device = Node::table());

/// Adds the devices and links that the options ask for, or that an imported file lacks.
void complete_platform(Imported& file, bool is_imported, const LoadOptions& options,
                       Findings& findings);

/// Equal weights for the objectives that an imported problem has data for.
Weights assume_weights(const Problem& problem, Findings& findings);

/// `tasks` are the nodes that the problem's tasks were read from.
void warn_of_missing_power(const Problem& problem, const Node& tasks, Findings& findings);

} // namespace tercet::io
