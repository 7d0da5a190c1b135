#pragma once

#include "io/problem/problem_reader.hpp"

#include <tercet/problem.hpp>

namespace tercet::io {

/// Notes each key whose bare number is absurd in the base unit, such as `bandwidth: 40`. The
/// problem is the valid one that was read from these sources.
void note_bare_numbers(const Problem& problem, const Source& workflow, const Source& platform);

/// The same note, or nothing, for the values that a sweep gives a key such as "links.*.bandwidth".
/// `units` are those of the problem's file.
std::string bare_values_note(const Node& values, Quantity kind, const Problem& problem,
                             const UnitsInUse& units);

} // namespace tercet::io
