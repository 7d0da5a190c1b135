#include "study/pareto/search.hpp"

#include "model/bounds.hpp"
#include "study/pareto/probe_queue.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

namespace tercet::front {
namespace {

/// Probes in flight: more keep the threads busier, and fewer repeat less of each other's work. The
/// number is the same on up to four threads, and so then is the front.
constexpr int least_window = 8;
constexpr int window_per_thread = 2;

/// The threads' time is cut into slices, so that a hard probe cannot starve the others. A zone's
/// slice doubles with each setback.
constexpr double most_sliced_seconds = 120;
constexpr double slices_for_seeds = 30;
constexpr double slices_for_zones = 100;

Costs closed_form_scales(const Model& model) {
  const Ranges ranges = bounds_ranges(model);
  const auto width = [](const std::optional<Range>& range) {
    const double size = range ? std::max(std::abs(range->low), std::abs(range->high)) : 0;
    return size > 0 && range ? std::max(range->high - range->low, 1e-3 * size) : 1;
  };
  return {width(ranges.latency), width(ranges.energy), width(ranges.log_reliability)};
}

/// Every way to share `parts` equal parts of the weight among the axes.
std::vector<Costs> weight_grid(const Axes& axes, int parts) {
  std::vector<Costs> grid;
  for (int first = parts; first >= 0; --first) {
    for (int second = parts - first; second >= (axes.size() == 2 ? parts - first : 0); --second) {
      const std::array shares{first, second, parts - first - second};
      Costs& weights = grid.emplace_back();
      for (std::size_t index = 0; index < axes.size(); ++index) {
        weights[axes[index]] = static_cast<double>(shares[index]) / parts;
      }
    }
  }
  return grid;
}

class FrontSearch {
public:
  FrontSearch(const Model& model, const Control& control, Coverage& coverage)
      : control_(control), coverage_(coverage), queue_(model, coverage.axes(), control),
        fallback_scales_(closed_form_scales(model)),
        window_(std::max(least_window, window_per_thread * control.threads())),
        thread_seconds_(std::min(control.seconds_left(), most_sliced_seconds) *
                        std::min(control.threads(), least_window)) {}

  /// Weighted sums are the quickest probes. They find the front's ends, then its convex parts.
  void seed() {
    for (const int parts : {1, 5}) {
      if (coverage_.is_complete()) {
        return;
      }
      for (const Costs& weights : weight_grid(coverage_.axes(), parts)) {
        if (parts == 1 || std::ranges::max(weights) < 1) {
          queue_.push({.weights = weights,
                       .scales = scales(),
                       .gap = std::min(1e-3, coverage_.tolerance() / 10),
                       .seconds = thread_seconds_ / slices_for_seeds,
                       .start = best_start(no_limits, weights)});
        }
      }
      while (queue_.size() > 0) {
        learn(queue_.pop());
      }
    }
  }

  void settle_zones() {
    while (true) {
      while (queue_.size() < window_ && !control_.should_stop() && ask_about_deepest_zone()) {
      }
      if (queue_.size() == 0) {
        return;
      }
      learn(queue_.pop());
      const Asked asked = asked_.front();
      asked_.pop_front();
      const auto zone = std::ranges::find(coverage_.zones(), asked.zone, &Zone::id);
      if (zone != coverage_.zones().end()) {
        zone->busy = false;
        zone->setbacks += zone->depth > 0.75 * std::min(asked.depth, 1.0) || asked.is_last ? 1 : 0;
      }
    }
  }

private:
  struct Asked {
    int zone;
    double depth;
    bool is_last; ///< The answer should settle the zone, or split it.
  };

  void learn(Finding finding) {
    coverage_.add(finding.proof);
    if (finding.point) {
      coverage_.add(std::move(*finding.point));
    }
  }

  [[nodiscard]] Costs scales() const {
    Costs scales = fallback_scales_;
    for (const int axis : coverage_.axes()) {
      // A closed form can be far wider than the front, and would hide the cost in a gap.
      const double range = coverage_.ranges()[axis];
      if (const double greatest = coverage_.best()[axis] + range; greatest > 0) {
        scales[axis] = range > 1e-6 * greatest ? range : std::min(scales[axis], greatest);
      }
    }
    return scales;
  }

  [[nodiscard]] std::optional<Point> best_start(const Costs& limits, const Costs& weights) const {
    const Costs rates = rates_of(weights, scales());
    const Point* best = nullptr;
    for (const Point& point : coverage_.points()) {
      if (std::ranges::equal(point.costs, limits, std::less_equal<>()) &&
          (best == nullptr ||
           weighted_sum(rates, point.costs) < weighted_sum(rates, best->costs))) {
        best = &point;
      }
    }
    return best == nullptr ? std::nullopt : std::optional(*best);
  }

  bool ask_about_deepest_zone() {
    const auto urgency = [](const Zone& zone) {
      return zone.settled || zone.busy ? -1 : std::ldexp(std::min(zone.depth, 1.0), -zone.setbacks);
    };
    const auto zone = std::ranges::max_element(coverage_.zones(), {}, urgency);
    if (zone == coverage_.zones().end() || urgency(*zone) < 0) {
      return false;
    }
    // A little more than is asked for, so that the proof survives a small shrinking of the ranges.
    const double least_share = 0.97 * coverage_.tolerance();
    const double half = std::min(zone->depth, 1.0) / 2;
    const bool is_last = half < 2 * std::max(least_share, 0.01) || zone->setbacks > 1;
    queue_.push(probe_for(*zone, is_last ? least_share : half));
    asked_.push_back({zone->id, zone->depth, is_last});
    zone->busy = true;
    return true;
  }

  /// Minimises one cost, with the others held to the zone's corner. Any schedule below the zone's
  /// top is a new point; with none, the bound rules the corner out.
  [[nodiscard]] Probe probe_for(const Zone& zone, double share) const {
    int free_axis = coverage_.axes().front();
    for (const int axis : coverage_.axes()) {
      free_axis = zone.top[axis] != unlimited ? axis : free_axis;
    }
    Probe probe{.limits = coverage_.corner(zone, share),
                .scales = scales(),
                .seconds = std::ldexp(thread_seconds_ / slices_for_zones, zone.setbacks)};
    for (double& limit : probe.limits) {
      limit = std::max(limit, 0.0);
    }
    if (zone.setbacks % 2 == 0) { // Otherwise the whole corner is the limit, which is conclusive.
      probe.limits[free_axis] = unlimited;
    }
    probe.weights[free_axis] = 1;
    probe.scales[free_axis] = std::min(probe.scales[free_axis], zone.top[free_axis]);
    probe.gap = 0.8 * share * coverage_.ranges()[free_axis] / probe.scales[free_axis];
    probe.start = best_start(probe.limits, probe.weights);
    return probe;
  }

  const Control& control_;
  Coverage& coverage_;
  ProbeQueue queue_;
  std::deque<Asked> asked_;
  Costs fallback_scales_;
  std::size_t window_;
  double thread_seconds_;
};

} // namespace

void search(const Model& model, const Control& control, Coverage& coverage) {
  FrontSearch run(model, control, coverage);
  run.seed();
  run.settle_zones();
}

} // namespace tercet::front
