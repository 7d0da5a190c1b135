#pragma once

#include <tercet/problem.hpp>

#include <string>
#include <vector>

namespace tercet::page {

enum class Measure { time, energy, probability };

/// A linear axis with round ticks, in a unit that suits its values.
class Axis {
public:
  struct Tick {
    double value = 0;
    std::string label;
  };

  /// Spans at least `values`, over `length` pixels, with about one tick every `spacing` pixels.
  Axis(Measure measure, Range values, double length, double spacing);

  /// Pixels from the low end.
  [[nodiscard]] double at(double value) const { return length_ * (value - low_) / (high_ - low_); }
  [[nodiscard]] double length() const { return length_; }
  [[nodiscard]] double high() const { return high_; }
  [[nodiscard]] std::vector<Tick> ticks() const;

  /// Such as "ms", in which the ticks are labelled, and its size in base units.
  [[nodiscard]] const std::string& unit() const { return unit_; }
  [[nodiscard]] double unit_size() const { return unit_size_; }

private:
  void choose_unit(Measure measure, double greatest);

  double length_;
  double low_ = 0;
  double high_ = 1;
  double step_ = 1;
  std::string unit_;
  double unit_size_ = 1;
};

} // namespace tercet::page
