#include "compile/grain.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tercet {
namespace {

/// The relative error that reading decimals and dividing by a speed may leave in a time.
constexpr double decimal_noise = 1e-13;

bool is_whole(double number) {
  return std::abs(number - std::rint(number)) <= decimal_noise * number;
}

/// The least whole factor that makes `ratio` whole, by continued fractions; or one above `most`.
double denominator_of(double ratio, double most) {
  double previous = 0;
  double denominator = 1;
  double rest = ratio;
  while (denominator <= most && !is_whole(ratio * denominator)) {
    rest = 1 / (rest - std::floor(rest));
    previous = std::exchange(denominator, std::floor(rest) * denominator + previous);
  }
  return denominator;
}

} // namespace

void Grain::divide(double amount) {
  if (amount == 0 || size_ == finest_) {
    return;
  }
  const double size = size_ == 0 ? amount : size_ / denominator_of(amount / size_, size_ / finest_);
  size_ = std::max(size, finest_);
}

} // namespace tercet
