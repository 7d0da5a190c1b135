#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

// How messages show names and amounts.

namespace tercet {

/// The text with its hidden characters and stray bytes spelt as escapes, so that it is safe to
/// show.
std::string printable(std::string_view text);

/// A user's name for a message: printable, in single quotes, and cut short if it is very long.
std::string in_quotes(std::string_view name);

/// "a", "a and b", "a, b and c".
std::string join_words(const std::vector<std::string>& words, std::string_view conjunction = "and");

/// The parts that are not empty, with the separator between them.
std::string join_with(const std::vector<std::string>& parts, std::string_view separator);

/// "1 task", "2 tasks".
std::string count_of(std::size_t count, std::string_view noun);

/// "; did you mean 'x'?" if one of the known names is near, else nothing.
std::string did_you_mean(std::string_view name, const std::vector<std::string>& known);

/// Amounts in a fitting unit, such as "260 ms", "1.2 kJ" and "300 MiB", to this many digits.
std::string format_time(double seconds, int digits = 4);
std::string format_energy(double joules, int digits = 4);
std::string format_size(double bytes, int digits = 4);
std::string format_power(double watts, int digits = 3);
std::string format_bandwidth(double bytes_a_second, int digits = 3);

/// In the units in which the `stated` amount, such as a budget, is round: those that its author
/// used. So 37 Wh and 4 GB come back as they were typed, and their use is in Wh and GB too.
std::string format_energy_like(double joules, double stated, int digits = 4);
std::string format_size_like(double bytes, double stated, int digits = 4);

/// "1,000,000".
std::string with_commas(std::int64_t count);

/// Rounded to this many digits: "35", "6,100", "720 million".
std::string format_count(double count, int digits);

/// "99.9%", "3.1%", "0.02%".
std::string format_percent(double share);

/// "1 run in 720 million fails" or "25% of runs fail", for this failure probability.
std::string format_failure_rate(double failure);

/// The reliability that has this failure probability, with `digits` digits after its nines.
std::string format_reliability(double failure, int digits = 3);

} // namespace tercet
