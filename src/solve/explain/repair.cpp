#include "solve/explain/repair.hpp"

#include "schedule/figures.hpp"
#include "solve/exact/exact.hpp"
#include "solve/explain/rounding.hpp"
#include "solve/explain/trial.hpp"

#include <algorithm>
#include <cmath>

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

/// Brings lifted limits back towards their old values, always holding a schedule that meets them.
class Tightening {
public:
  Tightening(const Model& model, const std::vector<Limit>& lifted, Schedule schedule)
      : model_(model), changes_(lifting(lifted)), schedule_(std::move(schedule)) {}

  Repair run(const Control& control) {
    Repair repair;
    for (std::size_t index = changes_.size(); index-- > 0;) {
      const Control share = control.share(index == 0 ? 1 : 0.5);
      Change& change = changes_[index];
      minimise(change, share);
      const bool is_proved = bisect(change, share);
      const bool has_gaps = change.limit.kind == Kind::threshold && thresholds_can_help(model_);
      repair.is_least = repair.is_least && is_proved && !has_gaps;
    }
    std::ranges::copy_if(changes_, std::back_inserter(repair.changes), [&](const Change& change) {
      return change.value != value_of(model_, change.limit);
    });
    return repair;
  }

private:
  /// Never stricter than it was at first: a stricter threshold could call for a replica.
  [[nodiscard]] double fitting_value(Limit limit) const {
    const double needed = value_needed(model_, limit, schedule_);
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

  /// Tries the next stricter value and the middle in turn, since what a schedule needs is often the
  /// least already. False if a trial proved nothing.
  bool bisect(Change& change, const Control& control) {
    const Limit limit = change.limit;
    double fails = value_of(model_, limit);
    double works = fitting_value(limit);
    bool is_proved = true;
    for (bool halves = false; is_proved; halves = !halves) {
      const double next = next_stricter(limit, works);
      if (!limit.is_looser(next, fails)) {
        break;
      }
      const double middle = round_looser(limit, (fails + works) / 2);
      change.value = halves && limit.is_looser(works, middle) ? middle : next;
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

  const Model& model_;
  std::vector<Change> changes_;
  Schedule schedule_;
};

/// Lifts every limit, and puts back as many as it can.
std::optional<Repair> repair_several(const Model& model, const Control& control) {
  constexpr std::size_t most_changes = 50;
  std::vector<Limit> lifted = limits_of(model);
  std::optional<Schedule> schedule = try_changes(model, lifting(lifted), control).schedule;
  if (!schedule) {
    return std::nullopt;
  }
  const Control share = control.share(0.6);
  bool is_proved = true;
  const bool finished = thin_out(lifted, share, [&](const std::vector<Limit>& rest) {
    const Outcome outcome = try_changes(model, lifting(rest), share);
    is_proved = is_proved && (outcome.schedule || outcome.is_infeasible());
    schedule = outcome.schedule ? outcome.schedule : schedule;
    return outcome.schedule.has_value();
  });
  if (lifted.size() > most_changes) {
    return std::nullopt;
  }
  Repair repair = Tightening(model, lifted, std::move(*schedule)).run(control);
  repair.is_least = repair.is_least && is_proved && finished && !thresholds_can_help(model);
  return repair;
}

std::optional<Repair> repair_duplication(const Model& model, const Control& control) {
  const bool may_help =
      model.duplication() == Duplication::none || model.min_log_reliability() > -unlimited;
  for (const Duplication rule : {Duplication::selective, Duplication::optional}) {
    if (may_help && rule != model.duplication() && model.duplication() != Duplication::optional &&
        try_changes(model.with_duplication(rule), {}, control).schedule) {
      return Repair{.duplication = rule};
    }
  }
  return std::nullopt;
}

} // namespace

std::vector<Repair> find_repairs(const Model& model, const Conflict& conflict,
                                 const Control& control) {
  constexpr std::size_t most_repairs = 6;
  std::vector<Repair> repairs;
  const Control singly = control.share(0.8);
  for (const Limit limit : conflict.limits) {
    if (repairs.size() == most_repairs || singly.should_stop()) {
      break;
    }
    const Control share = singly.share(limit == conflict.limits.back() ? 1 : 0.5);
    if (auto schedule = try_changes(model, lifting({limit}), share).schedule) {
      repairs.push_back(Tightening(model, {limit}, std::move(*schedule)).run(share));
    }
  }
  if (repairs.empty() && !conflict.limits.empty()) {
    if (auto repair = repair_several(model, control)) {
      repairs.push_back(std::move(*repair));
    }
  }
  if (auto repair = repair_duplication(model, control)) {
    repairs.push_back(std::move(*repair));
  }
  return repairs;
}

} // namespace tercet::explain
