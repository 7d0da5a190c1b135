#pragma once

#include "model/model.hpp"
#include "model/objective.hpp"

namespace tercet {

/// How far above the best a schedule may be and still count as optimal.
struct Leeway {
  double gap = 0;
  double rounding = 0; ///< On top, even at a gap of 0.
};

/// For a schedule with these figures. Up to the default, a gap is also at most 0.01% of the
/// weighted figures, so a wide range cannot make it coarse. Time counts from the last release, so
/// a late one cannot either.
Leeway leeway_of(const Model& model, const Objective& objective, const Figures& figures,
                 double gap);

} // namespace tercet
