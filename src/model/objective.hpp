#pragma once

#include "model/schedule.hpp"

#include <tercet/problem.hpp>

#include <cmath>

namespace tercet {

/// What a method minimises: a linear function of the three figures. The rate of latency is never
/// negative; the other two may have either sign. A negative rate of energy leaves idle energy out,
/// since waiting would otherwise pay.
struct Objective {
  double per_second = 0;
  double per_joule = 0;
  double per_log_reliability = 0;
  double constant = 0;

  [[nodiscard]] double operator()(const Figures& figures) const {
    return constant + per_second * figures.latency +
           per_joule * (per_joule < 0 ? figures.energy - figures.idle_energy : figures.energy) +
           per_log_reliability * figures.log_reliability;
  }

  /// The sum of the weighted figures' sizes: what a relative gap or a rounding error is a share of.
  [[nodiscard]] double size(const Figures& figures) const {
    return per_second * figures.latency + std::abs(per_joule * figures.energy) +
           std::abs(per_log_reliability * figures.log_reliability);
  }
};

/// The weights divided by their sum.
Weights normalized(const Weights& weights);

/// The weighted sum g of the scaled objectives. One whose range is missing or empty counts as 0.
Objective make_objective(const Weights& weights, const Ranges& ranges);

} // namespace tercet
