#pragma once

#include "sweep/cluster_access.hpp"

#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace tercet::deploy {

/// What `measure` and `run` share. With no scheduler, they rehearse on this machine.
struct Options {
  using Listener = std::function<void(std::string_view)>;

  sweep::ClusterAccess cluster;
  std::optional<int> runs;
  std::optional<double> timeout; ///< Seconds, for each command.

  /// By default, both are looked for beside the running program.
  std::string python;
  std::string engine_folder;

  Listener on_note = [](std::string_view) {};
  Listener on_warning = [](std::string_view) {};
  Listener on_step = [](std::string_view) {}; ///< A line for each thing that has been measured.
  /// Called many times a second with the progress. Returns whether to stop.
  std::function<bool(std::string_view)> poll = [](std::string_view) { return false; };
};

/// `key` is a flag's name with underscores, or a member's. False if there is no such key. Throws
/// InputError for a bad value.
bool set_option(Options& options, std::string_view key, const std::string& text);

} // namespace tercet::deploy
