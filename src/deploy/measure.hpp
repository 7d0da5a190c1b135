#pragma once

#include "deploy/engine.hpp"

#include <tercet/problem.hpp>

namespace tercet::deploy {

inline constexpr int default_measured_runs = 5;

struct Measurement {
  Ending ending;
  Problem problem; ///< With the measured figures, if it completed.
};

/// Times each task that has a command wherever it may run, and on a cluster each link. Tasks need
/// no time yet. Throws InputError if nothing could be started.
Measurement measure(const Problem& problem, const Options& options);

} // namespace tercet::deploy
