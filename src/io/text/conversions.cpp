#include "io/text/conversions.hpp"

#include "io/text/strings.hpp"
#include "io/text/unit_table.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <array>
#include <utility>

namespace tercet::io {
namespace {

struct Conversion {
  Quantity wanted;
  std::string_view endings; ///< Of the unit in lower case, after any prefix.
  std::string_view advice;  ///< With a place for `times` the amount.
  double times = 1;
  bool has_small_prefixes = false; ///< Whether "m" is milli.
};

constexpr auto conversions = std::to_array<Conversion>({
    {Quantity::energy, "ah a\u00b7h",
     "is a charge; multiply it by the battery's voltage: at 3.7 V, write {:g} Wh", 3.7, true},
    {Quantity::power, "a amp amps",
     "is a current; multiply it by the supply's voltage: at 5 V, write {:g} W", 5, true},
    {Quantity::power, "j", "is an energy; divide it by the task's time: over 0.1 s, write {:g} W",
     10, true},
    {Quantity::factor, "hz",
     "is a clock rate, but a speed is relative; divide it by the rate at which the tasks' times "
     "hold: if that is 1 GHz, write {:g}",
     1e-9},
    {Quantity::factor, "ips dmips ops op/s flops flop/s",
     "is a throughput, but a speed is relative; divide it by that of the device on which the "
     "tasks' times hold, whose speed is 1"},
    {Quantity::time, "cycles flop flops mac macs instructions",
     "is an amount of work; divide it by a device's rate: at 1e9 a second, write {:g} s", 1e-9},
    {Quantity::bandwidth, "baud bd",
     "counts symbols; on a serial line with 10 of them to a byte, write {:g} B/s", 0.1},
});

/// 0 if it is no prefix.
double size_of_prefix(std::string_view lower, bool is_small) {
  constexpr auto prefixes = std::to_array<std::pair<std::string_view, double>>({{"", 1},
                                                                                {"n", 1e-9},
                                                                                {"u", 1e-6},
                                                                                {"\u00b5", 1e-6},
                                                                                {"\u03bc", 1e-6},
                                                                                {"k", 1e3},
                                                                                {"m", 1e6},
                                                                                {"g", 1e9},
                                                                                {"t", 1e12}});
  for (const auto& [prefix, size] : prefixes) {
    if (prefix == lower) {
      return prefix == "m" && is_small ? 1e-3 : size;
    }
  }
  return 0;
}

std::string for_prefix_alone(const Decimal& number, Quantity wanted) {
  const std::string lower = to_lower(number.unit);
  const std::size_t step = std::string_view("kmgt").find(lower);
  if (lower.size() != 1 || step == std::string_view::npos || number.exponent != 0) {
    return {};
  }
  if (wanted == Quantity::size) { // Kubernetes means the first, and Docker the second.
    return fmt::format("may count in 1000s or in 1024s; write {0} {1}B or {0} {2}iB", number.digits,
                       "kMGT"[step], "KMGT"[step]);
  }
  if (wanted == Quantity::bandwidth) {
    return fmt::format("may count bits or bytes; write {0} {1}bit/s or {0} {1}B/s", number.digits,
                       "kMGT"[step]);
  }
  return wanted == Quantity::number && number.unit == "m"
             ? fmt::format("is in thousandths, as Kubernetes counts cores: {:g}. Give whole cores, "
                           "and a share of one as the device's 'speed'",
                           number.value(-3).value_or(0))
             : "";
}

} // namespace

std::string how_to_convert(const Decimal& number, Quantity wanted) {
  const std::string_view symbol = without_per_run(number.unit);
  const double amount = number.value().value_or(0);
  const std::string word = to_lower(symbol.substr(0, symbol.find_first_of(" @,(")));
  for (const Conversion& conversion : conversions) {
    for (const std::string_view ending : split_words(conversion.endings, word.max_size())) {
      if (conversion.wanted != wanted || !word.ends_with(ending)) {
        continue;
      }
      if (const double prefix = size_of_prefix(word.substr(0, word.size() - ending.size()),
                                               conversion.has_small_prefixes);
          prefix > 0) {
        return fmt::format(fmt::runtime(conversion.advice), amount * prefix * conversion.times);
      }
    }
  }
  const Unit unit = find_unit(symbol).value_or(Unit{});
  const double inverse = unit.over / (unit.times * number.value(unit.power_of_ten).value_or(0));
  if (amount > 0 && wanted == Quantity::time && unit.kind == Quantity::rate) {
    return "is a rate; expected a time, such as its inverse, " + format_time(inverse);
  }
  if (amount > 0 && wanted == Quantity::rate && unit.kind == Quantity::time) {
    return fmt::format("is a time; expected a rate: for that mean time between failures, write "
                       "{:g}/h",
                       3600 * inverse);
  }
  return for_prefix_alone(number, wanted);
}

} // namespace tercet::io
