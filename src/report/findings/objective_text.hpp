#pragma once

#include <tercet/result.hpp>

#include <string>

// What a result's weights and ranges mean, in the figures' own units.

namespace tercet {

/// Whether the result's weights and ranges only stand for exchange rates that the user stated.
bool has_stated_rates(const Problem& problem, const Result& result);

/// "1 ms is worth 4.2 mJ, or 1 failure more in 20 million runs". Empty unless the result has a
/// schedule and at least two objectives count.
std::string exchange_rates_text(const Result& result);

/// "no schedule is more than 3 ms faster, at equal energy and reliability". Empty if there is no
/// gap, or it is too wide to rule anything out.
std::string gap_text(const Result& result);

/// Names the objectives whose ranges are so wide that they hardly count, and the remedy. Empty if
/// there are none.
std::string wide_range_note(const Result& result);

} // namespace tercet
