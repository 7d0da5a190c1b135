#pragma once

#include <tercet/io.hpp>
#include <tercet/options.hpp>

#include <string>

namespace tercet::io {

/// As load_problem, with the notes that suit the weights or rates of the run. The problem keeps its
/// own, so that its digest is the file's.
Problem load_for_run(const std::string& path, const LoadOptions& options, const SolveOptions& run);

/// As `parse_problem`, but a task that has a command needs no time.
Problem parse_unmeasured(std::string bytes, const std::string& name, const LoadOptions& options);

} // namespace tercet::io
