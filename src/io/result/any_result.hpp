#pragma once

#include <tercet/options.hpp>
#include <tercet/result.hpp>

#include <string>

namespace tercet::io {

/// Reads a result file, or another solver's answer to the MILP that was exported with these
/// options. Throws InputError, also for weights or a scaling with a result, which states its own.
Result load_any_result(const Problem& problem, const std::string& path,
                       const SolveOptions& options);

} // namespace tercet::io
