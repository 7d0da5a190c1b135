#include "model/rates.hpp"

#include "model/bounds.hpp"
#include "model/objective.hpp"
#include "model/validate.hpp"

#include <tercet/error.hpp>

#include <algorithm>
#include <cmath>

namespace tercet {
namespace {

/// Any ranges from 0 would do, with weights to match. These are as wide as the figures can be, so
/// that the objective stays near 1, which the gap relies on, and HEFT gets weights that mean the
/// same.
Weighing weighing_for(const Rates& rates, const Ranges& bounds) {
  const auto convert = [](const std::optional<double>& amount, std::optional<Range> bound,
                          double& weight) {
    const Range ends = bound.value_or(Range{});
    const double size = std::max(std::abs(ends.low), std::abs(ends.high));
    const double width = size > 0 && std::isfinite(size) ? size : amount.value_or(0);
    weight = amount ? width / *amount : 0;
    return Range{0, width};
  };
  Weights weights;
  const Ranges ranges{convert(rates.latency, bounds.latency, weights.latency),
                      convert(rates.energy, bounds.energy, weights.energy),
                      convert(rates.failure, bounds.log_reliability, weights.reliability)};
  return {normalized(weights), ranges};
}

} // namespace

Weighing weighing_of(const Model& model, const SolveOptions& options) {
  if (options.rates && options.weights) {
    throw InputError("rates take the place of weights; give one or the other");
  }
  const std::optional<Rates>& rates = options.rates ? options.rates : model.problem().rates;
  if (options.weights || !rates) {
    const Weights weights = options.weights.value_or(model.problem().weights);
    throw_if_any(find_flaws(weights));
    return {weights, std::nullopt};
  }
  if (options.normalize) {
    throw InputError("rates leave no ranges to normalize; give weights in their place, or do not "
                     "normalize");
  }
  throw_if_any(find_flaws(*rates));
  return weighing_for(*rates, bounds_ranges(model, {}));
}

Weights counted_by(const Rates& rates) {
  return {rates.latency ? 1.0 : 0.0, rates.energy ? 1.0 : 0.0, rates.failure ? 1.0 : 0.0};
}

} // namespace tercet
