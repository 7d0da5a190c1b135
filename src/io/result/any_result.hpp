#pragma once

#include <tercet/options.hpp>
#include <tercet/result.hpp>

#include <optional>
#include <string>

namespace tercet::io {

/// Reads a result, a point of a front as `result_or_point` does, or another solver's answer to the
/// MILP that was exported with these options. Throws InputError.
Result load_any_result(const Problem& problem, const std::string& path,
                       const SolveOptions& options = {}, std::optional<int> point = {});

} // namespace tercet::io
