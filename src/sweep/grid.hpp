#pragma once

#include "sweep/setting.hpp"

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace tercet::sweep {

using Notes = std::function<void(const std::string&)>;

/// A problem on a platform, or why it could not be read.
struct Design {
  std::string problem_file; ///< Both as the sweep file gives them.
  std::string platform_file;
  Problem problem;
  std::string error;
  std::uint64_t digest = 0; ///< Of the problem's content.
};

struct Axis {
  std::string key;
  std::vector<std::string> values;
};

/// One point of the grid, which must outlive it.
struct Case {
  const Design* design = nullptr;
  std::vector<Setting> settings; ///< One for each axis.

  /// Equal for equal inputs, wherever in whichever grid they stand.
  [[nodiscard]] std::string id() const;
  /// Sets the options too. Throws InputError.
  [[nodiscard]] Problem make_problem(SolveOptions& options) const;
};

/// Every design with every combination of the axes' values. The last axis changes fastest.
struct Grid {
  std::vector<Design> designs;
  std::vector<Axis> axes;
  std::vector<std::string> input_paths;
  bool has_overruns = false; ///< Whether any case may plan for them.

  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] Case at(std::size_t index) const;
};

/// Reads a sweep file and the problems that it names. Throws InputError for a mistake in the sweep
/// file itself; one in a problem becomes its design's `error`.
Grid load_grid(const std::string& path, const Notes& on_note = {});

/// A 64-bit hash that is the same on every machine; `seed` continues an earlier one.
std::uint64_t digest_of(std::string_view text, std::uint64_t seed = 0xcbf29ce484222325);

} // namespace tercet::sweep
