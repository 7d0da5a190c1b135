#include "solve/ranges.hpp"

#include "model/bounds.hpp"
#include "model/critical_path.hpp"
#include "schedule/figures.hpp"
#include "solve/exact.hpp"
#include "solve/make_result.hpp"

#include <algorithm>
#include <array>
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
    const Control control = control_.share(1.0 / std::max(runs_left_--, 1));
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

/// What a gap is a share of: the range's width, or a small part of its size if it has hardly any.
double scale_of(const Range& range) {
  const double size = std::max(std::abs(range.low), std::abs(range.high));
  return size == 0 ? 1 : std::max(range.high - range.low, 1e-4 * size);
}

/// One figure, and the rate that an objective puts on it.
struct Axis {
  const char* key;
  std::optional<Range> Ranges::*range;
  double Objective::*rate;
  double Figures::*figure;
};

/// Narrows the range to the least and the greatest value. Returns whether both are proved.
bool narrow(const Model& model, const Axis& axis, double last_end, Range& range, Survey& survey) {
  bool proved = true;
  Objective objective;
  objective.*axis.rate = 1 / scale_of(range);
  if (const auto least = survey.optimise(objective, proved)) {
    range.low = *least.*axis.figure;
  }
  objective.*axis.rate *= -1;
  if (axis.figure == &Figures::latency) {
    range.high = last_end;
  } else if (auto greatest = survey.optimise(objective, proved)) {
    // Any schedule can wait, and idle, until the latency's greatest.
    greatest->energy += model.idle_power() * model.idle_time(last_end) - greatest->idle_energy;
    range.high = *greatest.*axis.figure;
  }
  range.high = std::max(range.low, range.high);
  return proved;
}

Scaling find_extremes(const Model& model, const Ranges& bounds, const Control& control) {
  constexpr std::array<Axis, 3> axes{{
      {"latency", &Ranges::latency, &Objective::per_second, &Figures::latency},
      {"energy", &Ranges::energy, &Objective::per_joule, &Figures::energy},
      {"log_reliability", &Ranges::log_reliability, &Objective::per_log_reliability,
       &Figures::log_reliability},
  }};
  Scaling scaling{bounds};
  Survey survey(model, control, 5);
  double last_end = model.deadline() != unlimited ? model.deadline() : horizon(model);
  for (const Axis& axis : axes) {
    Range& range = *(scaling.ranges.*axis.range);
    double scale = scale_of(range);
    bool proved = narrow(model, axis, last_end, range, survey);
    // The gap was a share of the old range, so it is too coarse for a much narrower one.
    while (proved && scale_of(range) < scale / 10) {
      scale = scale_of(range);
      proved = narrow(model, axis, last_end, range, survey);
    }
    if (!proved) {
      scaling.unproved.emplace_back(axis.key);
    }
    last_end = scaling.ranges.latency->high;
  }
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
