#pragma once

#include "model/model.hpp"

#include <algorithm>

namespace tercet::milp {

/// The constants of the big-M rows. All but `seconds_per_unit` are in the model's unit of time.
struct TimeScale {
  double seconds_per_unit = 1; ///< A power of ten; 1 unless times are very short or very long.
  double latest = 0;           ///< Some optimal schedule ends by then.
  double margin = 0;           ///< The paper's small omega: "before" means at least this much.
  double big = 0;              ///< The paper's capital omega, which switches a row off.
  double tolerance = 0;        ///< The share by which a deadline may be passed.

  /// A time that no schedule has room for is cut short, to keep the coefficients moderate.
  [[nodiscard]] double units(double seconds) const {
    return std::min(seconds / seconds_per_unit, 2 * big);
  }
  [[nodiscard]] double due(double seconds) const { return units(seconds) * (1 + tolerance); }
};

/// `margin_share` is the margin as a share of `latest`. It must be a few times the solver's
/// tolerance for integers, or "before" leaks into "at the same time".
TimeScale time_scale(const Model& model, double margin_share, double tolerance = 0);

} // namespace tercet::milp
