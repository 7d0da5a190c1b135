#pragma once

#include "io/problem/problem_reader.hpp"

#include <tercet/problem.hpp>

namespace tercet::io {

/// Notes each key whose bare number is absurd in the base unit, such as `bandwidth: 40`. The
/// problem is the valid one that was read from these sources.
void note_bare_numbers(const Problem& problem, const Source& workflow, const Source& platform);

} // namespace tercet::io
