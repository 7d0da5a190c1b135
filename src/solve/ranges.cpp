#include "solve/ranges.hpp"

#include "model/bounds.hpp"
#include "model/critical_path.hpp"
#include "schedule/figures.hpp"
#include "solve/exact/exact.hpp"
#include "solve/make_result.hpp"

#include <algorithm>
#include <cmath>

namespace tercet {
namespace {

/// A series of optimisations that share some time equally.
class Survey {
public:
  Survey(const Model& model, const Control& control, int runs)
      : model_(model), control_(control.share(0.5).with_gap(std::min(control.gap(), 1e-5))),
        runs_left_(runs) {}

  /// Clears `proved` unless the figures are those of a proved optimum, or there is no schedule.
  std::optional<Figures> optimise(const Objective& objective, bool& proved) {
    if (is_infeasible_) {
      return std::nullopt;
    }
    const Control control = control_.share(1.0 / runs_left_--);
    const Outcome outcome = solve_exact(model_, objective, control, known_);
    is_infeasible_ = outcome.is_infeasible();
    proved =
        proved && (is_infeasible_ || is_proved_optimal(model_, objective, outcome, control.gap()));
    if (!outcome.schedule) {
      return std::nullopt;
    }
    // A range can be far narrower than the scale that the gap is measured on.
    known_ = improve_briefly(model_, objective, control.with_gap(1e-10), *outcome.schedule);
    return figures_of(model_, *known_);
  }

private:
  const Model& model_;
  Control control_;
  int runs_left_;
  bool is_infeasible_ = false;
  std::optional<Schedule> known_;
};

/// One over the range's width, or over its size if it has no width.
double rate_for(const Range& range) {
  const double size = std::max(std::abs(range.low), std::abs(range.high));
  const double width = range.high - range.low;
  return size == 0 ? 1 : 1 / (width > 1e-6 * size ? width : size);
}

Scaling find_extremes(const Model& model, Ranges ranges, const Control& control) {
  Scaling scaling;
  Survey survey(model, control, 5);
  const auto narrow = [&](const char* key, Range& range, double Objective::*rate,
                          double Figures::*figure, bool has_greatest) {
    bool proved = true;
    Objective objective;
    objective.*rate = rate_for(range);
    if (const auto least = survey.optimise(objective, proved)) {
      range.low = *least.*figure;
    }
    objective.*rate = -(objective.*rate);
    if (const auto greatest = has_greatest ? survey.optimise(objective, proved) : std::nullopt) {
      range.high = *greatest.*figure;
    }
    if (!proved) {
      scaling.unproved.emplace_back(key);
    }
  };
  narrow("latency", *ranges.latency, &Objective::per_second, &Figures::latency, false);
  narrow("energy", *ranges.energy, &Objective::per_joule, &Figures::energy, true);
  narrow("log_reliability", *ranges.log_reliability, &Objective::per_log_reliability,
         &Figures::log_reliability, true);
  ranges.latency->high = model.deadline() != unlimited ? model.deadline() : horizon(model);
  for (Range* range : {&*ranges.latency, &*ranges.energy, &*ranges.log_reliability}) {
    range->high = std::max(range->low, range->high);
  }
  scaling.ranges = ranges;
  return scaling;
}

Scaling find_payoff(const Model& model, const Ranges& bounds, const Control& control) {
  constexpr double slight = 0.001;
  Survey survey(model, control, 3);
  bool proved = true;
  std::vector<Figures> optima;
  for (const Weights& weights :
       {Weights{1, slight, slight}, Weights{slight, 1, slight}, Weights{slight, slight, 1}}) {
    if (const auto figures = survey.optimise(make_objective(weights, bounds), proved)) {
      optima.push_back(*figures);
    }
  }
  Scaling scaling{bounds};
  if (optima.size() == 3) {
    const auto spread = [&](double Figures::*figure) {
      const auto [low, high] = std::ranges::minmax(optima, {}, figure);
      return Range{low.*figure, high.*figure};
    };
    scaling.ranges = {spread(&Figures::latency), spread(&Figures::energy),
                      spread(&Figures::log_reliability)};
  }
  if (!proved) {
    scaling.unproved = {"latency", "energy", "log_reliability"};
  }
  return scaling;
}

} // namespace

Scaling find_ranges(const Model& model, std::optional<Normalization> normalize,
                    const Control& control) {
  const Ranges bounds = bounds_ranges(model, normalize ? Ranges{} : model.problem().ranges);
  if (normalize == Normalization::extremes) {
    return find_extremes(model, bounds, control);
  }
  if (normalize == Normalization::payoff) {
    return find_payoff(model, bounds, control);
  }
  return {bounds};
}

} // namespace tercet
