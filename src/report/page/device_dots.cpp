#include "report/page/device_dots.hpp"

#include "report/page/markup.hpp"

#include <array>
#include <cmath>
#include <numbers>

namespace tercet::page {

std::string device_dot(int device, std::string_view kind, double x, double y, double radius) {
  /// Its corners lie in turn on two circles, whose radii are factors on the dot's.
  struct Polygon {
    int corners;
    double turn; ///< From the top to the first corner, as a share of a full turn.
    double outer;
    double inner;
  };
  // A circle, a square, a triangle, a diamond, a triangle on its tip, a cross and a star. Their
  // number shares no factor with that of the colours, so pairs repeat only after 280 devices.
  static constexpr std::array<Polygon, 7> shapes{{{0, 0, 0, 0},
                                                  {4, 0.125, 1.25, 1.25},
                                                  {3, 0, 1.35, 1.35},
                                                  {4, 0, 1.35, 1},
                                                  {3, 0.5, 1.35, 1.35},
                                                  {8, 0.125, 1.5, 0.55},
                                                  {10, 0, 1.4, 0.65}}};
  const auto [corners, turn, outer, inner] = shapes.at(device / devices_per_shape % shapes.size());
  if (corners == 0) {
    return fmt::format(R"(<circle class="{} {}" cx="{}" cy="{}" r="{}"/>)", kind,
                       device_class(device), px(x), px(y), px(radius));
  }
  std::string points;
  for (int corner = 0; corner < corners; ++corner) {
    const double angle = 2 * std::numbers::pi * (turn + static_cast<double>(corner) / corners);
    const double reach = radius * (corner % 2 == 0 ? outer : inner);
    points += fmt::format("{}{},{}", corner == 0 ? "" : " ", px(x + reach * std::sin(angle)),
                          px(y - reach * std::cos(angle)));
  }
  return fmt::format(R"(<polygon class="{} {}" points="{}"/>)", kind, device_class(device), points);
}

} // namespace tercet::page
