#pragma once

#include <tercet/result.hpp>

#include <string>
#include <string_view>

// What a result claims, in sentences that the terminal and the page share.

namespace tercet {

inline constexpr std::string_view about_heft =
    "HEFT is a quick heuristic that places one task at a time and never revises.";

/// The status and the gap. Starts with the status and a colon.
std::string verdict_text(const Result& result);

/// "latency 11.06 s, energy 749.1 J, reliability 0.99967", as far as the result states them.
std::string figures_text(const Result& result);

/// Empty if every range was proved.
std::string unproved_ranges_warning(const Result& result);

} // namespace tercet
