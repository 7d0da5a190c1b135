#include "io/text/units.hpp"

#include "io/text/conversions.hpp"
#include "io/text/numbers.hpp"
#include "io/text/strings.hpp"
#include "io/text/unit_table.hpp"
#include "model/wording.hpp"

#include <tercet/error.hpp>
#include <tercet/problem.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

namespace tercet::io {
namespace {

struct QuantityWords {
  std::string_view name;
  std::string_view example;
  std::string_view units_to_write; ///< Where two fit as well, the earlier is used.
};

const QuantityWords& words_for(Quantity kind) {
  static constexpr std::array<QuantityWords, 12> words{{
      {"a plain number", "1.5", ""},
      {"a probability", "0.999 or 99.9%", ""},
      {"a time", "120 ms or 2.5 s", "s ms us ns h"},
      {"a power", "500 mW or 14 W", "W mW uW kW"},
      {"an energy", "90 J or 1 Wh", "J Wh kJ mJ uJ kWh"},
      {"a size", "300 MiB or 2 GB", "B GiB MiB KiB GB MB kB TiB TB"},
      {"a bandwidth", "10 Mbit/s or 2 MB/s",
       "B/s Gbit/s Mbit/s kbit/s GB/s MB/s kB/s GiB/s MiB/s KiB/s"},
      {"an energy per byte", "0.7 uJ/bit or 5 nJ/B", "J/B uJ/bit nJ/bit pJ/bit uJ/B nJ/B"},
      {"a rate", "7e-4 or 0.01/h", "/h FIT"},
      {"a share", "30% or 0.3", "%"},
      {"a factor on the stated figure", "0.5 or 50%", ""},
      {"a time or a rate", "200 ms, 5 Hz or 5 fps", "s ms us ns fps"},
  }};
  return words.at(static_cast<std::size_t>(kind));
}

Reading misread(std::string_view cause, Quantity kind) {
  const QuantityWords& words = words_for(kind);
  return {.fault = fmt::format("{}; expected {}, such as {}", cause, words.name, words.example)};
}

Reading read_word(std::string_view text, Quantity kind) {
  const std::string word = to_lower(trim(text));
  for (const std::string_view infinite : {"inf", ".inf", "infinity", "unlimited"}) {
    if (word == infinite) {
      return {.value = unlimited};
    }
  }
  return misread(word.empty() ? "the value is empty" : in_quotes(text) + " is not a number", kind);
}

bool suits(const Unit& unit, Quantity kind) {
  switch (unit.kind) {
  case Quantity::probability:
    return kind == unit.kind || kind == Quantity::share || kind == Quantity::factor;
  case Quantity::time:
  case Quantity::rate:
    return kind == unit.kind || kind == Quantity::period;
  default:
    return kind == unit.kind;
  }
}

bool is_inverse(const Unit& unit, Quantity kind) {
  return kind == Quantity::period && unit.kind == Quantity::rate;
}

/// The value in whichever of the units it is roundest; nothing if none reads back exactly.
std::string in_best_unit(double value, Quantity kind, const std::vector<std::string_view>& symbols,
                         Range amounts = {0, unlimited}) {
  std::string best;
  std::size_t least_cost = std::string::npos;
  for (const std::string_view symbol : symbols) {
    const Unit unit = find_unit(symbol).value_or(Unit{});
    const double amount = (is_inverse(unit, kind) ? 1 / value : value) * unit.over / unit.times /
                          std::pow(10, unit.power_of_ten);
    const std::string digits = fmt::format("{:.12g}", amount);
    const bool is_joined = symbol == "%" || symbol.starts_with('/');
    const std::string text = fmt::format("{}{}{}", digits, is_joined ? "" : " ", symbol);
    const std::size_t cost = digits.size() - std::ranges::count(digits, '0') -
                             std::ranges::count(digits, '.') +
                             (amount >= 1 && amount < 1000 ? 0 : 4);
    if (cost < least_cost && std::abs(amount) >= amounts.low && std::abs(amount) <= amounts.high &&
        read_quantity(text, kind).value == value) {
      least_cost = cost;
      best = text;
    }
  }
  return best;
}

/// The "2" of "x2" or "2x"; any other text as it is.
std::string_view without_times_sign(std::string_view text) {
  text = trim(text);
  for (const std::string_view sign : {"x", "X", "\u00d7", "*"}) {
    if (text.starts_with(sign) || text.ends_with(sign)) {
      const std::string_view rest =
          text.substr(text.starts_with(sign) ? sign.size() : 0, text.size() - sign.size());
      return parse_decimal(rest) ? rest : text;
    }
  }
  return text;
}

Reading misread_unit(std::string_view text, const Decimal& number, Quantity kind) {
  if (const std::string advice = how_to_convert(number, kind); !advice.empty()) {
    return {.fault = in_quotes(text) + " " + advice};
  }
  const std::optional<Unit> unit = find_unit(number.unit);
  return misread(unit ? fmt::format("{} is {}", in_quotes(text), words_for(unit->kind).name)
                      : "unknown unit " + in_quotes(number.unit),
                 kind);
}

} // namespace

bool is_relative(std::string_view text) {
  const std::optional<Decimal> number = parse_decimal(text);
  return (number && number->sign != 0 && number->unit == "%") ||
         without_times_sign(text) != trim(text);
}

Reading read_quantity(std::string_view text, Quantity kind) {
  const std::optional<Decimal> number =
      parse_decimal(kind == Quantity::factor ? without_times_sign(text) : text);
  if (!number) {
    return read_word(text, kind);
  }
  if (number->decimal_mark == ',' && number->may_be_thousands) {
    return {.fault = ambiguous_mark(text, *number)};
  }
  const std::optional<Unit> unit = number->unit.empty() ? Unit{kind} : find_unit(number->unit);
  if (!unit || !suits(*unit, kind)) {
    return misread_unit(text, *number, kind);
  }
  if (!unit->ambiguity.empty()) {
    return {.fault = fmt::format("the unit {} is ambiguous; {}", in_quotes(number->unit),
                                 unit->ambiguity)};
  }
  const bool is_change = kind == Quantity::factor && number->sign != 0 && number->unit == "%";
  const double scaled = is_change
                            ? (100 + number->value().value_or(unlimited)) / 100
                            : number->value(unit->power_of_ten).value_or(unlimited) * unit->times;
  if (is_inverse(*unit, kind) && scaled <= 0) {
    return {.fault = "a rate must be greater than zero, not " + in_quotes(text)};
  }
  const double value = is_inverse(*unit, kind) ? unit->over / scaled : scaled / unit->over;
  if (!std::isfinite(scaled) || !std::isfinite(value)) {
    return {.fault = in_quotes(text) + " is too large or too small a number"};
  }
  return {.value = value == 0 ? 0 : value, .unit = without_per_run(number->unit)};
}

double parse_quantity(std::string_view text, Quantity kind, std::string_view place) {
  Reading reading = read_quantity(text, kind);
  if (!reading.fault.empty()) {
    throw InputError(std::vector<Mistake>{{"", 0, std::string(place), std::move(reading.fault)}});
  }
  return reading.value;
}

void UnitsInUse::add(Quantity kind, std::string_view symbol) {
  constexpr std::size_t most = 64;
  const auto is_it = [&](const auto& unit) { return unit.first == kind && unit.second == symbol; };
  if (!symbol.empty() && units_.size() < most && std::ranges::none_of(units_, is_it)) {
    units_.emplace_back(kind, symbol);
  }
}

std::vector<std::string_view> UnitsInUse::of(Quantity kind) const {
  std::vector<std::string_view> symbols;
  for (const auto& [used_for, symbol] : units_) {
    if (used_for == kind) {
      symbols.emplace_back(symbol);
    }
  }
  return symbols;
}

std::string exact_quantity(double value, Quantity kind, const UnitsInUse& in_use) {
  constexpr Range readable_amounts{1e-4, 1e5};
  constexpr std::size_t short_number = 8;
  std::string text = in_best_unit(value, kind, in_use.of(kind), readable_amounts);
  std::string bare = fmt::format("{}", value);
  // A failure rate is usually given as a bare number.
  if (text.empty() && !(kind == Quantity::rate && bare.size() <= short_number)) {
    text =
        in_best_unit(value, kind, split_words(words_for(kind).units_to_write, std::string::npos));
  }
  return text.empty() ? bare : text;
}

} // namespace tercet::io
