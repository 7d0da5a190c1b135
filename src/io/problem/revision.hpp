#pragma once

#include "io/document/document.hpp"
#include "io/text/units.hpp"

#include <tercet/problem.hpp>

#include <optional>
#include <string>
#include <vector>

// The differences between two versions of a problem, in the figures that `measure` finds: a task's
// time, overrun, memory, output and power, and a link's bandwidth and latency.

namespace tercet::io {

struct Change {
  std::string task; ///< Empty for a link.
  std::string from;
  std::string to;
  std::string key;
  std::string place; ///< The entry of a table of times or powers.
  Quantity kind = Quantity::time;
  std::optional<double> before;
  double after = 0;
};

std::vector<Change> changes_between(const Problem& before, const Problem& after);
Node to_document(const std::vector<Change>& changes);

/// The bytes of `before`'s file, with only those figures rewritten, to be saved under `path`.
/// Nothing if that does not give `after`, as when the file is in another format.
std::optional<std::string> revised_text(std::string bytes, const Problem& before,
                                        const Problem& after, const std::string& path);

} // namespace tercet::io
