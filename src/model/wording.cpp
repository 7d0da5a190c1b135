#include "model/wording.hpp"

#include "model/characters.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <numeric>
#include <span>

namespace tercet {
namespace {

struct Unit {
  double size;
  std::string_view symbol;
};

std::string without_trailing_zeros(std::string number) {
  if (number.find('.') != std::string::npos) {
    number.erase(number.find_last_not_of('0') + 1);
    if (number.back() == '.') {
      number.pop_back();
    }
  }
  return number;
}

std::string format_number(double value, int digits) {
  const double size = std::abs(value);
  if (!(size >= 1e-3 && size < 1e9)) {
    return fmt::format("{:.{}g}", value, digits);
  }
  const int whole_digits = static_cast<int>(std::floor(std::log10(size))) + 1;
  return without_trailing_zeros(fmt::format("{:.{}f}", value, std::max(0, digits - whole_digits)));
}

/// `units` run from the smallest to the greatest.
std::string format_amount(double amount, std::span<const Unit> units, int digits) {
  const double size = amount == 0 || !std::isfinite(amount) ? 1 : std::abs(amount);
  Unit chosen = units.front();
  for (const Unit& unit : units) {
    // An amount that would round up to "1000 µs" is "1 ms".
    if (size >= unit.size * (1 - 0.5 * std::pow(10, -std::max(digits, 3)))) {
      chosen = unit;
    }
  }
  const double value = amount / chosen.size;
  const bool was_rounded_up = amount != 0 && std::abs(value) < 1 && chosen.size > units[0].size;
  return fmt::format("{} {}", format_number(was_rounded_up ? std::round(value) : value, digits),
                     chosen.symbol);
}

constexpr std::array<Unit, 6> joule_units{
    {{1e-9, "nJ"}, {1e-6, "µJ"}, {1e-3, "mJ"}, {1, "J"}, {1e3, "kJ"}, {1e6, "MJ"}}};
constexpr double watt_hour = 3600;
constexpr std::array<Unit, 5> watt_hour_units{{{1e-9 * watt_hour, "nWh"},
                                               {1e-6 * watt_hour, "µWh"},
                                               {1e-3 * watt_hour, "mWh"},
                                               {watt_hour, "Wh"},
                                               {1e3 * watt_hour, "kWh"}}};
constexpr std::array<Unit, 5> binary_units{
    {{1, "B"}, {0x1p10, "KiB"}, {0x1p20, "MiB"}, {0x1p30, "GiB"}, {0x1p40, "TiB"}}};
constexpr std::array<Unit, 5> decimal_units{
    {{1, "B"}, {1e3, "kB"}, {1e6, "MB"}, {1e9, "GB"}, {1e12, "TB"}}};

constexpr int not_round = 6;

/// How many digits state the amount exactly in its fitting unit, up to `not_round`.
int exact_digits(double amount, std::span<const Unit> units) {
  if (!(amount > 0) || !std::isfinite(amount)) {
    return not_round;
  }
  double value = amount / units.front().size;
  for (const Unit& unit : units) {
    value = amount >= unit.size ? amount / unit.size : value;
  }
  value /= std::pow(10, std::floor(std::log10(value)));
  int digits = 1;
  while (digits < not_round && std::abs(value - std::round(value)) > 1e-11 * value) {
    value *= 10;
    ++digits;
  }
  return digits;
}

/// A battery is stated in watt-hours. Small round amounts, such as 18 J, are so only by chance.
bool is_in_watt_hours(double joules) {
  const int in_watt_hours = exact_digits(joules, watt_hour_units);
  const int in_joules = exact_digits(joules, joule_units);
  if (joules >= watt_hour) {
    return in_watt_hours <= std::max(2, std::min(in_joules, not_round - 1));
  }
  return in_joules > 2 && in_watt_hours < in_joules && in_watt_hours <= 3;
}

/// Insertions, deletions, replacements and swaps of neighbours, ignoring letter case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto same = [&](std::size_t i, std::size_t j) {
    return std::tolower(static_cast<unsigned char>(a[i - 1])) ==
           std::tolower(static_cast<unsigned char>(b[j - 1]));
  };
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> last(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(last.begin(), last.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({last[j] + 1, row[j - 1] + 1, last[j - 1] + (same(i, j) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
    older.swap(last);
    last.swap(row);
  }
  return last[b.size()];
}

constexpr std::size_t longest_shown_name = 100;

} // namespace

std::string printable(std::string_view text) {
  std::string shown;
  for (char32_t previous = 0; !text.empty();) {
    const auto [code, size] = first_character(text);
    const std::uint32_t number = size == 0 ? static_cast<unsigned char>(text.front()) : code;
    if (size > 0 && !is_hidden(code, previous)) {
      shown += text.substr(0, size);
    } else if (number <= 0xff) {
      shown += fmt::format("\\x{:02x}", number);
    } else {
      shown +=
          number <= 0xffff ? fmt::format("\\u{:04x}", number) : fmt::format("\\U{:08x}", number);
    }
    previous = code;
    text.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return shown;
}

std::string in_quotes(std::string_view name) {
  if (name.size() <= longest_shown_name) {
    return fmt::format("'{}'", printable(name));
  }
  std::size_t end = longest_shown_name;
  while (end > 0 && (static_cast<unsigned char>(name[end]) & 0xc0U) == 0x80) {
    --end; // Never cut inside a UTF-8 character.
  }
  return fmt::format("'{}...'", printable(name.substr(0, end)));
}

std::string join_words(const std::vector<std::string>& words, std::string_view conjunction) {
  std::string text;
  for (std::size_t index = 0; index < words.size(); ++index) {
    if (index > 0) {
      text += index + 1 == words.size() ? fmt::format(" {} ", conjunction) : ", ";
    }
    text += words[index];
  }
  return text;
}

std::string join_with(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    text.append(text.empty() || part.empty() ? "" : separator).append(part);
  }
  return text;
}

std::string count_of(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string did_you_mean(std::string_view name, const std::vector<std::string>& known) {
  if (name.size() > longest_shown_name) {
    return {};
  }
  std::size_t least = std::clamp<std::size_t>((name.size() + 1) / 4, 1, 3) + 1;
  const std::string* nearest = nullptr;
  for (const std::string& candidate : known) {
    if (candidate.size() + least <= name.size() || name.size() + least <= candidate.size()) {
      continue;
    }
    const std::size_t distance = edit_distance(name, candidate);
    if (distance < least && distance < name.size()) {
      least = distance;
      nearest = &candidate;
    }
  }
  return nearest == nullptr ? "" : fmt::format("; did you mean {}?", in_quotes(*nearest));
}

std::string format_time(double seconds, int digits) {
  static constexpr std::array<Unit, 4> units{{{1e-9, "ns"}, {1e-6, "µs"}, {1e-3, "ms"}, {1, "s"}}};
  return format_amount(seconds, units, digits);
}

std::string format_energy(double joules, int digits) {
  return format_amount(joules, joule_units, digits);
}

std::string format_size(double bytes, int digits) { return format_size_like(bytes, bytes, digits); }

std::string format_power(double watts, int digits) {
  static constexpr std::array<Unit, 5> units{
      {{1e-9, "nW"}, {1e-6, "µW"}, {1e-3, "mW"}, {1, "W"}, {1e3, "kW"}}};
  return format_amount(watts, units, digits);
}

std::string format_bandwidth(double bytes_a_second, int digits) {
  static constexpr std::array<Unit, 4> units{
      {{1, "bit/s"}, {1e3, "kbit/s"}, {1e6, "Mbit/s"}, {1e9, "Gbit/s"}}};
  return format_amount(8 * bytes_a_second, units, digits);
}

std::string format_energy_like(double joules, double stated, int digits) {
  if (!is_in_watt_hours(stated)) {
    return format_energy(joules, digits);
  }
  return joules == 0 ? "0 Wh" : format_amount(joules, watt_hour_units, digits);
}

std::string format_size_like(double bytes, double stated, int digits) {
  const double model = std::isfinite(stated) ? stated : bytes;
  const bool is_decimal =
      model < 0x1p10 || exact_digits(model, decimal_units) < exact_digits(model, binary_units);
  return format_amount(bytes, is_decimal ? decimal_units : binary_units, digits);
}

std::string with_commas(std::int64_t count) {
  std::string digits = std::to_string(count);
  for (auto at = std::ssize(digits) - 3; at > (count < 0 ? 1 : 0); at -= 3) {
    digits.insert(at, ",");
  }
  return digits;
}

std::string format_count(double count, int digits) {
  static constexpr std::array<Unit, 3> words{
      {{1e6, "million"}, {1e9, "billion"}, {1e12, "trillion"}}};
  if (!(count > 0 && count < 1e15)) {
    return fmt::format("{:.{}g}", count, digits);
  }
  const double step = std::pow(10, std::floor(std::log10(count)) + 1 - digits);
  const double rounded = step * std::round(count / step);
  if (rounded >= words.front().size) {
    return format_amount(rounded, words, digits);
  }
  return rounded < 1e3 ? format_number(rounded, digits) : with_commas(std::llround(rounded));
}

std::string format_failure_rate(double failure) {
  if (!(failure > 0)) {
    return "no run fails";
  }
  if (failure > 0.1) {
    return format_percent(failure) + " of runs fail";
  }
  return fmt::format("1 run in {} fails", format_count(1 / failure, 2));
}

std::string format_percent(double share) {
  const double value = 100 * share;
  if (value >= 10) {
    return fmt::format("{:.{}f}%", value, value > 99 && value < 99.95 ? 1 : 0);
  }
  return value > 0 && value < 0.01 ? "<0.01%" : fmt::format("{:.2g}%", value);
}

std::string format_reliability(double failure, int digits) {
  if (!(failure > 0)) {
    return "1";
  }
  const int nines = std::max(0, static_cast<int>(std::ceil(-std::log10(failure))) - 1);
  if (nines > 11) { // 1 - failure would lose the digits that matter.
    return fmt::format("1 - {:.{}g}", failure, digits);
  }
  return without_trailing_zeros(fmt::format("{:.{}f}", 1 - failure, std::min(15, nines + digits)));
}

} // namespace tercet
