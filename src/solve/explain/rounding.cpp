#include "solve/explain/rounding.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>

namespace tercet::explain {
namespace {

double nearest_decimal(double value, int digits) {
  const std::string text = fmt::format("{:.{}e}", value, digits - 1);
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

/// `direction` is 1 for up and -1 for down.
double round_to_digits(double value, int digits, int direction) {
  const double nearest = nearest_decimal(value, digits);
  if ((nearest - value) * direction >= 0) {
    return nearest;
  }
  // Just under a power of ten the logarithm may round up to it, and the steps there are finer.
  double power = std::floor(std::log10(value));
  power -= nearest_decimal(std::pow(10, power), 1) > value ? 1 : 0;
  return nearest_decimal(nearest + direction * std::pow(10, power + 1 - digits), digits);
}

double round_value(Limit limit, double value, int direction) {
  if (limit.kind == Kind::overruns) {
    return direction > 0 ? std::ceil(value) : std::floor(value);
  }
  if (value <= 1e-300) {
    return direction > 0 && value > 0 ? 1e-300 : 0;
  }
  if (limit.is_probability()) {
    constexpr double most_nines = 12; // Fifteen digits always survive as a double.
    const double nines = std::clamp(std::floor(-std::log10(1 - value)), 0.0, most_nines);
    return round_to_digits(value, 3 + static_cast<int>(nines), direction);
  }
  double unit = 1;
  const bool is_size = limit.kind == Kind::memory || limit.kind == Kind::storage;
  while (is_size && unit < 0x1p40 && value >= 1024 * unit) {
    unit *= 1024;
  }
  return unit * round_to_digits(value / unit, 4, direction);
}

} // namespace

double round_looser(Limit limit, double value) {
  return round_value(limit, value, limit.is_floor() ? -1 : 1);
}

double next_stricter(Limit limit, double value) {
  return limit.is_floor()
             ? round_value(limit, std::nextafter(value, limit.is_probability() ? 1 : unlimited), 1)
             : round_value(limit, std::nextafter(value, 0), -1);
}

} // namespace tercet::explain
