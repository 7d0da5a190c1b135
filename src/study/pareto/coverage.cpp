#include "study/pareto/coverage.hpp"

#include <algorithm>
#include <utility>

namespace tercet::front {
namespace {

bool is_within(const Costs& costs, const Costs& limits) {
  return std::ranges::equal(costs, limits, std::less_equal<>());
}

} // namespace

Coverage::Coverage(Axes axes, double tolerance) : axes_(std::move(axes)), tolerance_(tolerance) {
  for (const int axis : axes_) {
    Proof never_negative{.bound = 0};
    never_negative.rates[axis] = 1;
    proofs_.push_back(never_negative);
  }
}

void Coverage::add(Point point) {
  const auto matches = [&](const Point& old) { return is_as_good(old.costs, point.costs, axes_); };
  if (std::ranges::any_of(points_, matches)) {
    return;
  }
  std::erase_if(points_,
                [&](const Point& old) { return is_as_good(point.costs, old.costs, axes_); });
  points_.push_back(std::move(point));
  split_zones(points_.back().costs);
  measure_ranges();
}

void Coverage::add(const Proof& proof) {
  if (proof.bound == -unlimited) {
    return;
  }
  proofs_.push_back(proof);
  for (Zone& zone : zones_) {
    apply(proof, zone);
  }
}

bool Coverage::is_complete() const { return std::ranges::all_of(zones_, &Zone::settled); }

double Coverage::proved_tolerance() const {
  double share = tolerance_;
  for (const Zone& zone : zones_) {
    share = zone.settled ? share : std::max(share, zone.depth);
  }
  return share;
}

Costs Coverage::corner(const Zone& zone, double share) const {
  Costs costs = no_limits;
  for (const int axis : axes_) {
    costs[axis] = zone.top[axis] * (1 - least_gain) - share * ranges_[axis];
  }
  return costs;
}

/// Each zone that holds the new point gives way to one zone for each axis on which it can be
/// beaten.
void Coverage::split_zones(const Costs& costs) {
  std::vector<Costs> tops;
  std::erase_if(zones_, [&](const Zone& zone) {
    if (!std::ranges::all_of(axes_, [&](int axis) { return costs[axis] < zone.top[axis]; })) {
      return false;
    }
    for (const int axis : axes_) {
      if (costs[axis] > 0) {
        tops.push_back(zone.top);
        tops.back()[axis] = costs[axis];
      }
    }
    return true;
  });
  std::ranges::sort(tops, std::greater<>()); // Any zone that holds another comes before it.
  for (const Costs& top : tops) {
    if (std::ranges::none_of(zones_, [&](const Zone& zone) { return is_within(top, zone.top); })) {
      zones_.push_back({.id = next_id_++, .top = top});
      apply_all_proofs(zones_.back());
    }
  }
}

/// Proofs are kept in the problem's own units, so they outlive a change of the ranges.
void Coverage::measure_ranges() {
  const Costs before = ranges_;
  for (const int axis : axes_) {
    const auto [least, greatest] = std::ranges::minmax_element(
        points_, {}, [&](const Point& point) { return point.costs[axis]; });
    best_[axis] = least->costs[axis];
    ranges_[axis] = greatest->costs[axis] - least->costs[axis];
  }
  if (ranges_ != before) {
    for (Zone& zone : zones_) {
      apply_all_proofs(zone);
    }
  }
}

void Coverage::apply_all_proofs(Zone& zone) const {
  zone.depth = unlimited;
  zone.settled = false;
  for (auto proof = proofs_.rbegin(); proof != proofs_.rend() && !zone.settled; ++proof) {
    apply(*proof, zone);
  }
}

void Coverage::apply(const Proof& proof, Zone& zone) const {
  if (zone.settled) {
    return;
  }
  const auto is_ruled_out = [&](const Costs& costs) {
    return proof.bound == unlimited || weighted_sum(proof.rates, costs) < proof.bound;
  };
  const Costs tolerated = corner(zone, tolerance_);
  zone.settled = is_within(tolerated, proof.limits) && is_ruled_out(tolerated);

  const Costs top = corner(zone, 0);
  const auto share_needed = [](double excess, double range) {
    return range > 0 ? excess / range : unlimited;
  };
  double depth = is_ruled_out(top) ? 0
                                   : share_needed(weighted_sum(proof.rates, top) - proof.bound,
                                                  weighted_sum(proof.rates, ranges_));
  for (const int axis : axes_) {
    if (top[axis] > proof.limits[axis]) {
      depth = std::max(depth, share_needed(top[axis] - proof.limits[axis], ranges_[axis]));
    }
  }
  zone.depth = std::min(zone.depth, depth);
}

} // namespace tercet::front
