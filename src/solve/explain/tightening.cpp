#include "solve/explain/tightening.hpp"

#include "schedule/figures.hpp"
#include "solve/exact.hpp"
#include "solve/explain/rounding.hpp"
#include "solve/explain/trial.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace tercet::explain {
namespace {

/// The objective that is 1 at the schedule and falls with the limit's figure, if it is one of the
/// three that a method can minimise.
std::optional<Objective> objective_for(Limit limit, const Figures& figures) {
  if (limit.kind == Kind::deadline && figures.latency > 0) {
    return Objective{.per_second = 1 / figures.latency};
  }
  if (limit.kind == Kind::max_energy && figures.energy > 0) {
    return Objective{.per_joule = 1 / figures.energy};
  }
  if (limit.kind == Kind::min_reliability && figures.log_reliability < 0) {
    return Objective{.per_log_reliability = 1 / figures.log_reliability};
  }
  return std::nullopt;
}

/// A value between one that fails and one that works.
double middle_of(Limit limit, double fails, double works) {
  const double middle = round_looser(limit, (fails + works) / 2);
  // A budget of overruns may be absurdly large, and is mostly repaired to a small one.
  return limit.kind == Kind::overruns ? std::min(middle, 2 * works + 1) : middle;
}

/// Always holds a schedule that meets the limits as they are changed so far.
class Tightening {
public:
  Tightening(const Model& model, const std::vector<Limit>& lifted, Schedule schedule)
      : model_(model), changes_(lifting(lifted)), schedule_(std::move(schedule)) {}

  std::optional<Repair> run(const Control& control) {
    // Lifting the period is no loosening where devices idle through it, so nothing that was
    // tightened without one would be sure to be least.
    std::vector<std::size_t> order(changes_.size());
    std::iota(order.rbegin(), order.rend(), 0);
    std::stable_partition(order.begin(), order.end(), [&](std::size_t index) {
      return changes_[index].limit.kind == Kind::period && model_.idle_power() > 0;
    });
    Tightening loosest = *this;
    for (const std::size_t index : order) {
      loosest.changes_[index].value = loosest.fitting_value(changes_[index].limit);
    }
    Repair repair;
    const Control search = control.share(0.75);
    for (const std::size_t index : order) {
      const Control share = search.share(index == order.back() ? 1 : 0.5);
      Change& change = changes_[index];
      if (change.limit.kind != Kind::only_on) {
        minimise(change, share);
        repair.is_least = bisect(change, share) && has_no_gaps(change, share) && repair.is_least;
      }
    }
    if (!repair.is_least) {
      ease_towards(loosest, control);
    }
    const Model repaired = changed(model_, changes_);
    if (repaired.has_period() && !assess(repaired, schedule_).keeps_limits()) {
      return std::nullopt;
    }
    std::ranges::copy_if(changes_, std::back_inserter(repair.changes), [&](const Change& change) {
      return change.value != value_of(model_, change.limit);
    });
    if (repaired.period() != model_.period()) {
      repair.busiest = heaviest_load(repaired, schedule_);
    }
    return repair;
  }

private:
  /// A value that took a long search to meet would take the user as long again. So the changes give
  /// way until a short search from nothing meets them, as one did those of `loosest`.
  void ease_towards(const Tightening& loosest, const Control& control) {
    Parameters easy = control.parameters();
    easy.most_work = easy.easy_work;
    for (const double share : {0.0, 0.02, 0.1, 0.4}) {
      std::vector<Change> eased = changes_;
      for (std::size_t index = 0; index < eased.size(); ++index) {
        auto& [limit, value] = eased[index];
        if (const double far = loosest.changes_[index].value; limit.is_looser(far, value)) {
          value = round_looser(limit, std::lerp(value, far, share));
        }
      }
      if (auto found = try_changes(model_, eased, control.with_parameters(easy)).schedule) {
        changes_ = std::move(eased);
        schedule_ = std::move(*found);
        return;
      }
    }
    changes_ = loosest.changes_;
    schedule_ = loosest.schedule_;
  }

  /// Never stricter than it was at first: a stricter threshold could call for a replica.
  [[nodiscard]] double fitting_value(Limit limit) const {
    const double needed = value_needed(changed(model_, changes_), limit, schedule_);
    const double old = value_of(model_, limit);
    return limit.is_looser(needed, old) ? round_looser(limit, needed) : old;
  }

  void minimise(const Change& change, const Control& control) {
    const auto objective = objective_for(change.limit, figures_of(model_, schedule_));
    if (objective && !control.should_stop()) {
      const Control share = control.share(0.7).with_gap(1e-5);
      schedule_ = solve_exact(changed(model_, changes_), *objective, share, schedule_)
                      .schedule.value_or(schedule_);
    }
  }

  /// The loosest value that is known to fail, without a search.
  [[nodiscard]] double failing_value(Limit limit) const {
    const double old = value_of(model_, limit);
    if (limit.kind != Kind::period) {
      return old;
    }
    std::vector<Change> others = changes_;
    std::erase_if(others, [&](const Change& change) { return change.limit == limit; });
    const double least = sure_bottlenecks(changed(model_, others)).front().least_period;
    return std::max(old, next_stricter(limit, round_looser(limit, without_noise * least)));
  }

  /// What a schedule needs is often the least already, so the next stricter value settles it. But
  /// its placements may well keep a period as short as their heaviest load.
  [[nodiscard]] double guess(Limit limit, double fails, double next) const {
    if (limit.kind != Kind::period) {
      return next;
    }
    const double load =
        round_looser(limit, without_noise * heaviest_load(model_, schedule_).seconds);
    return std::min(next, std::max(load, round_looser(limit, std::nextafter(fails, unlimited))));
  }

  /// Tries a guess and the middle in turn. False unless the next stricter value is proved to fail.
  bool bisect(Change& change, const Control& control) {
    const Limit limit = change.limit;
    double fails = failing_value(limit);
    double works = fitting_value(limit);
    // A release that gains no more than the tolerance may as well be 0.
    const double negligible = limit.kind == Kind::release ? 1e-6 * fails : 0;
    bool is_proved = true;
    for (bool halves = false; fails >= negligible; halves = !halves) {
      const double next = next_stricter(limit, works);
      if (!limit.is_looser(next, fails)) {
        break;
      }
      if (control.should_stop()) {
        is_proved = false;
        break;
      }
      const double middle = middle_of(limit, fails, works);
      const bool is_inside = limit.is_looser(works, middle) && limit.is_looser(middle, fails);
      change.value =
          (halves || works < negligible) && is_inside ? middle : guess(limit, fails, next);
      Outcome outcome = try_changes(model_, changes_, control);
      if (outcome.schedule) {
        schedule_ = std::move(*outcome.schedule);
        const double fitting = fitting_value(limit);
        works = limit.is_looser(fitting, change.value) ? change.value : fitting;
      } else {
        fails = change.value;
        is_proved = outcome.is_infeasible();
      }
    }
    change.value = works;
    return is_proved;
  }

  /// Whether all stricter values fail, given that the next one does. A schedule can be stretched to
  /// any longer period, but may then miss a deadline or idle for too long.
  [[nodiscard]] bool has_no_gaps(const Change& change, const Control& control) const {
    if (change.limit.kind != Kind::period) {
      return change.limit.kind != Kind::threshold || !thresholds_can_help(model_);
    }
    const double next = next_stricter(change.limit, change.value);
    const Model repaired = changed(model_, changes_);
    std::vector<Limit> in_the_way = limits_of(repaired);
    std::erase_if(in_the_way, [&](Limit limit) {
      const bool is_energy = limit.kind == Kind::energy || limit.kind == Kind::max_energy;
      return !limit.is_deadline() && !(is_energy && model_.idle_power() > 0);
    });
    if (in_the_way.empty() || next <= failing_value(change.limit)) {
      return true;
    }
    std::vector<Change> relaxed = lifting(in_the_way);
    relaxed.push_back({change.limit, next});
    return try_changes(repaired, relaxed, control).is_infeasible();
  }

  const Model& model_;
  std::vector<Change> changes_;
  Schedule schedule_;
};

} // namespace

std::optional<Repair> tighten(const Model& model, const std::vector<Limit>& lifted,
                              Schedule schedule, const Control& control) {
  return Tightening(model, lifted, std::move(schedule)).run(control);
}

} // namespace tercet::explain
