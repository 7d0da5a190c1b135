#pragma once

#include "io/text/units.hpp"

#include <tercet/io.hpp>
#include <tercet/options.hpp>
#include <tercet/problem.hpp>

#include <string>

namespace tercet::io {

struct ImportedProblem {
  Problem problem;
  /// Such a problem is a file to fill in. Its times are written as null, which no reader accepts,
  /// so that a forgotten one cannot pass for a figure.
  bool lacks_times = false;
  UnitsInUse units = {}; ///< YAML is written in the units that the file had.

  [[nodiscard]] std::string text(bool is_yaml) const;
  /// YAML or JSON, by the path's ending.
  [[nodiscard]] std::string text_for_file(const std::string& path) const;
};

/// Like load_for_run, but it also takes another tool's graph that has no task times.
ImportedProblem import_file(const std::string& path, const LoadOptions& options,
                            const SolveOptions& run);

/// Like load_problem, with the file's units.
ImportedProblem load_with_units(const std::string& path, const LoadOptions& options);

} // namespace tercet::io
