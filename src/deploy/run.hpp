#pragma once

#include "deploy/options.hpp"
#include "io/result/trace.hpp"

#include <tercet/problem.hpp>

#include <string>

namespace tercet::deploy {

/// Carries out the plan, and puts the exit tasks' outputs in the folder, if one is given. A failure
/// or a stop is in the trace. Throws InputError if nothing could be started.
Trace run(const Problem& problem, const Result& plan, const std::string& outputs_folder,
          const Options& options);

} // namespace tercet::deploy
