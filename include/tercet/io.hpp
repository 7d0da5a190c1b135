#pragma once

#include <tercet/problem.hpp>
#include <tercet/result.hpp>

#include <functional>
#include <optional>
#include <string>
#include <string_view>

// Problem and result files. Every function throws InputError for bad input or a file that cannot
// be read or written. The path "-" is standard input or standard output.

namespace tercet {

struct LoadOptions {
  /// A file whose devices and links replace the problem's.
  std::optional<std::string> platform;
  /// yaml, json, csv, tsv, dot, stg, tgff, wfformat, dax, pegasus or saga; by default, by content.
  std::optional<std::string> format;
  /// Replaces the problem's devices with this many of one core each, all linked.
  std::optional<int> processors;
  /// Bytes per second, for the links that the file does not describe.
  std::optional<double> bandwidth;
  /// One graph of a file that holds several, counting from 1.
  std::optional<int> pick;
  /// Replace the problem's, before the warnings that depend on them.
  std::optional<Weights> weights;
  /// Receives each assumption and warning, as a sentence that is safe to print.
  std::function<void(const std::string&)> on_note;
};

/// Reads and validates a problem in Tercet's own format or any that it imports.
Problem load_problem(const std::string& path, const LoadOptions& options = {});

/// The same for a file's content. Messages call the file `name`.
Problem parse_problem(std::string_view text, const std::string& name = {},
                      const LoadOptions& options = {});

/// Writes YAML if the path ends in .yaml or .yml, else JSON. Either loads back equal.
void save_problem(const Problem& problem, const std::string& path);

/// Keys that are left out keep their defaults, so a file may hold nothing but a `schedule`.
Result load_result(const std::string& path);
Result parse_result(std::string_view text, const std::string& name = {});
void save_result(const Result& result, const std::string& path);

/// The content of a file, with its last line end.
std::string to_json(const Problem& problem);
std::string to_yaml(const Problem& problem);
std::string to_json(const Result& result);

} // namespace tercet
