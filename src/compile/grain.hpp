#pragma once

namespace tercet {

/// The greatest common divisor of the amounts that it is shown, but no less than `finest`. Searches
/// count time in such ticks, since a bound can then be rounded up to a whole one.
class Grain {
public:
  explicit Grain(double finest) : finest_(finest) {}

  void divide(double amount);
  [[nodiscard]] double size() const { return size_ > 0 ? size_ : 1; }
  [[nodiscard]] bool is_empty() const { return size_ == 0; }
  /// Whether each amount is a whole number of grains, but for rounding.
  [[nodiscard]] bool is_exact() const { return size_ != finest_; }

private:
  double finest_;
  double size_ = 0;
};

} // namespace tercet
