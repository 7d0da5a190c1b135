#pragma once

#include "io/document/document.hpp"
#include "io/text/findings.hpp"

#include <tercet/problem.hpp>

namespace tercet::io {

/// A document with the keys of a problem file, and the findings for the file that it came from.
struct Source {
  const Node& root;
  Findings& findings;
  bool may_be_unmeasured = false; ///< A task with a command needs no time.
};

/// Takes the devices and links from `platform` and all else from `workflow`; the two may be the
/// same. Throws InputError with the mistakes of both, those of validation included.
Problem read_problem(const Source& workflow, const Source& platform);

/// The name, devices and links alone.
Problem read_platform_only(const Source& platform);

} // namespace tercet::io
