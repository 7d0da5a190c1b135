#pragma once

#include "cli/arguments.hpp"

#include <tercet/io.hpp>
#include <tercet/options.hpp>

#include <algorithm>
#include <initializer_list>
#include <string>
#include <string_view>

// Arguments that several commands take, so that they read and behave alike.

namespace tercet::cli {

/// A target for an option that `set_option` knows: "--time-limit" sets "time_limit".
template <class Options> Argument::Reader option_setter(Options& options, std::string_view flag) {
  std::string key(flag.substr(2));
  std::ranges::replace(key, '-', '_');
  return [&options, key](const std::string& text) { set_option(options, key, text); };
}

/// PROBLEM, and the options that say how to read it.
struct ProblemInput {
  std::string path;
  LoadOptions options;

  /// `format_flag` renames --format, for a command that has another use for it.
  void declare(Arguments& arguments, const std::string& format_flag = "--format");
  /// The two halves of `declare`, for a command that lists its own options between them.
  void declare_path(Arguments& arguments, const std::string& name = "PROBLEM");
  void declare_options(Arguments& arguments, const std::string& format_flag = "--format");

  /// Prints the reader's notes and warnings, which may depend on the run's weights or rates.
  [[nodiscard]] Problem load(const SolveOptions& run = {}) const;
  [[nodiscard]] Problem load_from(const std::string& file, const SolveOptions& run = {}) const;
};

/// The flags of SolveOptions that are listed, or with no list all of them. "--weights" brings
/// --rates along, and "limits" stands for one flag for each field of Limits.
void declare_solve_options(Arguments& arguments, SolveOptions& options,
                           std::initializer_list<std::string_view> only = {});

void declare_json(Arguments& arguments, bool& json);

/// -o FILE. The path stays empty if it is not given. Write to it with `save`.
Argument& declare_output(Arguments& arguments, std::string& path, std::string help);

} // namespace tercet::cli
