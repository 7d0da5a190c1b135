#include "compile/grain.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tercet {
namespace {

/// But for the error that reading decimals and dividing by a speed may leave in a time. That must
/// not grow to a real share of a grain where times are dates.
bool is_whole(double number) {
  return std::abs(number - std::rint(number)) <= std::min(1e-13 * number, 1e-7 + 8e-16 * number);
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
