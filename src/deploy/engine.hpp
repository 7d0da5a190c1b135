#pragma once

#include "deploy/options.hpp"
#include "io/result/trace.hpp"

#include <tercet/problem.hpp>

#include <functional>
#include <set>
#include <string>

namespace tercet::deploy {

struct Ending {
  Completion outcome = Completion::completed;
  std::string reason;
};

/// Work for the Dask client in python/tercet/_deploy, which knows nothing of the model.
struct Job {
  io::Node content;
  std::set<std::string> devices; ///< Those that need a worker.
  std::function<void(const io::Node&)> on_message;
  std::function<std::string()> progress;
};

/// Returns once every command has ended and every scratch file is gone. Throws InputError if the
/// job is refused before anything starts.
Ending perform(Job job, const Problem& problem, const Options& options);

/// Of a number in a message; 0 for null.
double number_of(const io::Node& value);

} // namespace tercet::deploy
