#pragma once

#include "cli/arguments.hpp"
#include "cli/command.hpp"
#include "cli/progress.hpp"
#include "deploy/options.hpp"
#include "io/result/trace.hpp"

#include <string>

// What the commands that reach a Dask cluster have in common.

namespace tercet::cli {

/// --scheduler, and the files for TLS.
void declare_cluster(Arguments& arguments, sweep::ClusterAccess& access, std::string help);

/// Those, --allow-unencrypted and --timeout, for `measure` and `run`.
void declare_devices(Arguments& arguments, deploy::Options& options, std::string timeout_help);

/// The options with callbacks that print notes, show progress, and stop on a signal.
deploy::Options watched(deploy::Options options, LongRun& long_run);

/// Says why the work ended early, if it did.
Exit exit_after(Completion outcome, const std::string& reason);

} // namespace tercet::cli
