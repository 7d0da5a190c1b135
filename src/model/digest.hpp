#pragma once

#include <tercet/problem.hpp>
#include <tercet/result.hpp>

#include <string>

namespace tercet {

/// Sixteen hexadecimal digits that stand for what a problem means. Its name, its tiers, its
/// commands, units and any order that has no effect do not count. Saved results hold digests, so
/// they are the same on every platform and in every release. They detect edits, not forgeries.
std::string digest_of(const Problem& problem);

/// Whether the result was found for another problem, or for this one before an edit. False for a
/// result that records no digest.
bool is_stale(const Problem& problem, const Result& result);

} // namespace tercet
