#include "solve/gap.hpp"

#include "model/tolerance.hpp"

#include <algorithm>
#include <cmath>

namespace tercet {

Leeway leeway_of(const Model& model, const Objective& objective, const Figures& figures,
                 double gap) {
  constexpr double relative_gap = 1e-4;
  constexpr double most_rounding = 1e-7; // Of the scale, which a narrow range makes fine.
  constexpr double last_digits = 1e-15;
  const double waited = std::min(model.last_release(), figures.latency);
  Figures own = figures;
  own.latency -= waited;
  own.energy = std::max(0.0, own.energy - (model.has_period() ? 0 : model.idle_power() * waited));
  const double size = objective.size(own);
  return {gap <= SolveOptions{}.gap ? std::min(gap, relative_gap * size) : gap,
          std::min(limit_tolerance * size, most_rounding * (1 + std::abs(objective(figures)))) +
              last_digits * (objective.size(figures) + std::abs(objective.constant))};
}

} // namespace tercet
