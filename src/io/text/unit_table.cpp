#include "io/text/unit_table.hpp"

#include "io/text/strings.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace tercet::io {
namespace {

struct Spelling {
  std::string_view lower_case;
  Quantity kind;
  double times = 1;
  bool takes_prefix = true;
};

constexpr double seconds_per_hour = 3600;
constexpr double bytes_per_bit = 0.125;

constexpr auto base_units = std::to_array<Spelling>({
    {"s", Quantity::time},
    {"w", Quantity::power},
    {"b", Quantity::size},
    {"j", Quantity::energy},
    {"bit", Quantity::size, bytes_per_bit},
    {"wh", Quantity::energy, seconds_per_hour},
    {"byte", Quantity::size},
    {"sec", Quantity::time},
    {"second", Quantity::time},
    {"watt", Quantity::power},
    {"joule", Quantity::energy},
    {"min", Quantity::time, 60, false},
    {"minute", Quantity::time, 60, false},
    {"h", Quantity::time, seconds_per_hour, false},
    {"hr", Quantity::time, seconds_per_hour, false},
    {"hour", Quantity::time, seconds_per_hour, false},
    {"d", Quantity::time, 24 * seconds_per_hour, false},
    {"day", Quantity::time, 24 * seconds_per_hour, false},
    {"week", Quantity::time, 7 * 24 * seconds_per_hour, false},
});

constexpr auto small_prefixes = std::to_array<std::pair<std::string_view, int>>({{"m", -3},
                                                                                 {"u", -6},
                                                                                 {"\u00b5", -6},
                                                                                 {"\u03bc", -6},
                                                                                 {"\u039c", -6},
                                                                                 {"n", -9},
                                                                                 {"p", -12},
                                                                                 {"milli", -3},
                                                                                 {"micro", -6},
                                                                                 {"nano", -9}});

bool apply_size_prefix(Unit& unit, std::string_view lower) {
  const std::size_t index = std::string_view("kmgtp").find(lower.front());
  if (index == std::string_view::npos || (lower.size() > 1 && lower.substr(1) != "i")) {
    return false;
  }
  const int steps = static_cast<int>(index) + 1;
  if (lower.size() == 1) {
    unit.power_of_ten = 3 * steps;
  } else {
    unit.times = std::ldexp(unit.times, 10 * steps);
  }
  return true;
}

bool apply_prefix(Unit& unit, std::string_view prefix) {
  const std::string lower = to_lower(prefix);
  if (unit.kind == Quantity::size) {
    return apply_size_prefix(unit, lower);
  }
  if (prefix == "M" && unit.kind == Quantity::energy) {
    unit.power_of_ten = 6;
    return true;
  }
  if (prefix == "M" && unit.kind == Quantity::power) {
    unit.ambiguity = "write mW for milliwatts, or use kW";
  }
  if (lower == "k") {
    unit.power_of_ten = 3;
    return true;
  }
  for (const auto& [text, power] : small_prefixes) {
    if (lower == text) {
      unit.power_of_ten = power;
      return true;
    }
  }
  return false;
}

/// A unit with no "per" in it.
std::optional<Unit> find_simple_unit(std::string_view symbol) {
  const std::string lower = to_lower(symbol);
  if (lower == "ki" || lower == "mi" || lower == "gi" || lower == "ti") { // As in Kubernetes.
    Unit unit{.kind = Quantity::size};
    apply_size_prefix(unit, lower);
    return unit;
  }
  for (const Spelling& base : base_units) {
    const bool is_plural = base.lower_case.size() > 1 && lower.ends_with('s');
    const std::string_view singular(lower.data(), lower.size() - (is_plural ? 1 : 0));
    if (!singular.ends_with(base.lower_case)) {
      continue;
    }
    const std::string_view prefix = symbol.substr(0, singular.size() - base.lower_case.size());
    Unit unit{.kind = base.kind, .times = base.times};
    if (prefix.empty() || (base.takes_prefix && apply_prefix(unit, prefix))) {
      // By the standard "b" is a bit, but people write it for bytes as often. Nobody means bits by
      // "mib", though.
      if (symbol.ends_with('b') && !(symbol == lower && prefix.ends_with('i'))) {
        unit.ambiguity = "write B for bytes, as in MB, or bit for bits, as in Mbit";
      }
      return unit;
    }
  }
  return std::nullopt;
}

std::optional<Unit> find_ratio(std::string_view top_symbol, std::string_view bottom_symbol) {
  const bool is_rate = top_symbol.empty() || top_symbol == "1" || names_a_run(top_symbol);
  const std::optional<Unit> top = is_rate ? Unit{} : find_simple_unit(top_symbol);
  const std::optional<Unit> bottom = find_simple_unit(bottom_symbol);
  if (!top || !bottom) {
    return std::nullopt;
  }
  Unit unit{.power_of_ten = top->power_of_ten - bottom->power_of_ten,
            .times = top->times,
            .over = bottom->times,
            .ambiguity = top->ambiguity.empty() ? bottom->ambiguity : top->ambiguity};
  if (bottom->kind == Quantity::time && (is_rate || top->kind == Quantity::size)) {
    unit.kind = is_rate ? Quantity::rate : Quantity::bandwidth;
  } else if (top->kind == Quantity::energy && bottom->kind == Quantity::size) {
    unit.kind = Quantity::energy_per_byte;
  } else {
    return std::nullopt;
  }
  return unit;
}

} // namespace

bool names_a_run(std::string_view word) {
  static constexpr auto words = std::to_array<std::string_view>(
      {"run",       "frame", "image",  "img",  "im",        "inference", "infer",
       "iteration", "iter",  "it",     "call", "execution", "exec",      "invocation",
       "request",   "req",   "sample", "item", "message",   "msg",       "batch",
       "task",      "job",   "step",   "op",   "loop"});
  word.remove_suffix(word.ends_with('s') ? 1 : 0);
  return std::ranges::find(words, to_lower(word)) != words.end();
}

std::string_view without_per_run(std::string_view symbol) {
  for (const std::string_view per : {"/", " per "}) {
    const std::size_t at = symbol.rfind(per);
    if (at != std::string_view::npos && at > 0 &&
        names_a_run(trim(symbol.substr(at + per.size())))) {
      return trim(symbol.substr(0, at));
    }
  }
  return symbol;
}

std::optional<Unit> find_unit(std::string_view symbol) {
  symbol = without_per_run(symbol);
  if (symbol == "%") {
    return Unit{.kind = Quantity::probability, .power_of_ten = -2};
  }
  if (symbol == "FIT") { // Failures in a billion hours.
    return Unit{.kind = Quantity::rate, .power_of_ten = -9, .over = seconds_per_hour};
  }
  if (const std::string lower = to_lower(symbol);
      lower == "hz" || lower == "khz" || lower == "fps") {
    return Unit{.kind = Quantity::rate, .power_of_ten = lower == "khz" ? 3 : 0};
  }
  for (const std::string_view per : {"/", "per "}) {
    if (const std::size_t at = symbol.find(per); at != std::string_view::npos) {
      return find_ratio(trim(symbol.substr(0, at)), trim(symbol.substr(at + per.size())));
    }
  }
  if (symbol.ends_with("bps")) {
    return find_ratio(std::string(symbol.substr(0, symbol.size() - 2)) + "it", "s");
  }
  if (symbol.ends_with("Bps")) {
    return find_ratio(symbol.substr(0, symbol.size() - 2), "s");
  }
  return find_simple_unit(symbol);
}

} // namespace tercet::io
