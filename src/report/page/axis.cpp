#include "report/page/axis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace tercet::page {
namespace {

/// The least of 1, 2 and 5 times a power of ten that is at least this much.
double round_step(double least) {
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least) {
      return factor * power;
    }
  }
  return 10 * power;
}

} // namespace

Axis::Axis(Measure measure, Range values, double length, double spacing) : length_(length) {
  constexpr double least_value = 1e-200;
  if (values.high < least_value) {
    values.high = 1;
  } else if (values.high - values.low < 1e-6 * values.high) {
    values = {0.9 * values.low, 1.1 * values.high};
  }
  step_ = round_step(0.7 * (values.high - values.low) * spacing / length);
  const double grain = step_ / 4;
  low_ = grain * std::floor(values.low / grain);
  high_ = grain * std::ceil(values.high / grain - 1e-9);
  choose_unit(measure, values.high);
}

void Axis::choose_unit(Measure measure, double greatest) {
  static constexpr std::array prefixes{"n", "µ", "m", "", "k", "M"};
  if (measure == Measure::probability) {
    const bool is_small = greatest < 1e-4;
    unit_size_ = is_small ? std::pow(10, std::floor(std::log10(greatest))) : 0.01;
    unit_ = is_small ? fmt::format("× {:g}", unit_size_) : "%";
    return;
  }
  const int thousands = std::clamp(static_cast<int>(std::floor(std::log10(greatest) / 3)), -3,
                                   measure == Measure::time ? 0 : 2);
  unit_size_ = std::pow(1000, thousands);
  unit_ = std::string(prefixes[thousands + 3]) + (measure == Measure::time ? "s" : "J");
}

std::vector<Axis::Tick> Axis::ticks() const {
  std::vector<Tick> ticks;
  const auto last = static_cast<long>(high_ / step_ + 1e-6);
  for (auto count = static_cast<long>(std::ceil(low_ / step_ - 1e-6)); count <= last; ++count) {
    const double value = static_cast<double>(count) * step_;
    ticks.push_back({value, fmt::format("{:.9g}", value / unit_size_)});
  }
  return ticks;
}

} // namespace tercet::page
