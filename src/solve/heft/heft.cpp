#include "solve/heft/heft.hpp"

#include "model/candidates.hpp"
#include "model/features.hpp"
#include "model/objective.hpp"
#include "schedule/builder.hpp"
#include "schedule/figures.hpp"
#include "schedule/ledger.hpp"
#include "solve/heft/ranking.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace tercet {
namespace {

struct Option {
  Placement seats;
  Figures figures;
};

/// Scales each figure over the options and takes the best; ties go to the earlier finish, then to
/// the lower energy, then to core order.
const Option& best_option(const std::vector<Option>& options, const Weights& weights) {
  const auto range_of = [&](double Figures::*figure) {
    Range range{unlimited, -unlimited};
    for (const Option& option : options) {
      range = {std::min(range.low, option.figures.*figure),
               std::max(range.high, option.figures.*figure)};
    }
    return range;
  };
  const Objective score =
      make_objective(weights, {range_of(&Figures::latency), range_of(&Figures::energy),
                               range_of(&Figures::log_reliability)});
  const auto is_better = [&](const Option& a, const Option& b) {
    constexpr double rounding = 1e-12;
    if (const double lead = score(b.figures) - score(a.figures); std::abs(lead) > rounding) {
      return lead > 0;
    }
    if (const double lead = b.figures.latency - a.figures.latency;
        std::abs(lead) > rounding * a.figures.latency) {
      return lead > 0;
    }
    return a.figures.energy < b.figures.energy * (1 - rounding);
  };
  return *std::ranges::min_element(options, is_better);
}

class Heft {
public:
  Heft(const Model& model, Builder::Times times)
      : model_(model), builder_(model, SpaceRule::summed, times), inflows_(model.device_count()),
        after_primary_(model.device_count()), fixed_level_(model.device_count(), -1),
        extra_(model.device_count()), finish_alone_(model.seat_count()) {}

  /// Returns false if the task has no option left.
  bool place(int task, const Weights& weights, Placement preferred) {
    list_options(task);
    if (options_.empty()) {
      return false;
    }
    const auto kept = std::ranges::find(options_, preferred, &Option::seats);
    const Option& best = kept != options_.end() ? *kept : best_option(options_, weights);
    total_.latency = std::max(total_.latency, best.figures.latency);
    total_.energy += best.figures.energy;
    total_.log_reliability += best.figures.log_reliability;
    for (int copy = 0; copy < best.seats.copy_count(); ++copy) {
      const int seat = best.seats.seat(copy);
      builder_.add({task, copy}, seat);
      if (model_.device(model_.device_of(seat)).fixed_level) {
        fixed_level_[model_.device_of(seat)] = model_.level_of(seat);
      }
    }
    return true;
  }

  const Schedule& finish() { return builder_.finish(); }

private:
  /// With one more copy, whose data comes as `inflow`, and this latency.
  bool keeps_budgets(int task, int seat, const Builder::Inflow& inflow, double latency) {
    bool all_fit = true;
    const auto settle = [&](int device) {
      const double joules = builder_.working_energy()[device] + std::exchange(extra_[device], 0);
      all_fit = all_fit &&
                fits(joules + idle_energy(model_, device, latency), model_.device(device).energy);
    };
    extra_[model_.device_of(seat)] = model_.energy(task, seat);
    for (const auto& [device, joules] : inflow.expenses) {
      extra_[device] += joules;
    }
    settle(model_.device_of(seat));
    for (const auto& [device, joules] : inflow.expenses) {
      settle(device);
    }
    return all_fit;
  }

  /// `figures` are those of the primary, if the last of the seats is the replica's.
  void consider(int task, Placement seats, Figures figures, double finish,
                const Builder::Inflow& inflow) {
    const int seat = seats.seat(seats.copy_count() - 1);
    figures.latency = std::max(figures.latency, finish);
    const double latency = std::max(total_.latency, figures.latency);
    figures.energy += model_.energy(task, seat) + inflow.energy;
    if (!model_.has_period() && model_.idle_power() > 0) {
      figures.energy += model_.idle_power() * (latency - total_.latency);
    }
    figures.log_reliability = model_.log_reliability(task, seats.primary, seats.replica);
    if (figures.latency != unlimited &&
        figures.latency <= std::min(model_.latest_end(), model_.latest_end(task)) &&
        fits(total_.energy + figures.energy, model_.max_energy()) &&
        fits(-total_.log_reliability - figures.log_reliability, -model_.min_log_reliability()) &&
        keeps_budgets(task, seat, inflow, latency)) {
      options_.push_back({seats, figures});
    }
  }

  void find_inflows(int task, const std::vector<int>& seats,
                    std::vector<Builder::Inflow>& inflows) {
    int last = -1;
    for (const int seat : seats) {
      if (const int device = model_.device_of(seat); device != std::exchange(last, device)) {
        builder_.find_inflow(task, device, inflows[device]);
      }
    }
  }

  [[nodiscard]] double finish_on(int task, int seat, const Builder::Inflow& inflow) const {
    return builder_.earliest_start(task, seat, inflow.ready) + builder_.length(task, seat);
  }

  void consider_replicas(int task, int primary) {
    const int home = model_.device_of(primary);
    const Builder::Mark before = builder_.mark();
    const Figures first{builder_.add({task, 0}, primary),
                        model_.energy(task, primary) + inflows_[home].energy};
    const bool interacts = builder_.transfers_interact();
    if (interacts) {
      find_inflows(task, shortlist_, after_primary_);
    }
    const bool primary_fits = keeps_budgets_so_far(home);
    for (const int replica : shortlist_) {
      if (primary_fits && is_legal(model_, task, {primary, replica})) {
        const int device = model_.device_of(replica);
        const Builder::Inflow& inflow = (interacts ? after_primary_ : inflows_)[device];
        const bool is_moved = interacts || device == home;
        consider(task, {primary, replica}, first,
                 is_moved ? finish_on(task, replica, inflow) : finish_alone_[replica], inflow);
      }
    }
    builder_.undo(before);
  }

  [[nodiscard]] bool keeps_budgets_so_far(int home) const {
    const auto keeps_budget = [&](int device) {
      return fits(builder_.working_energy()[device], model_.device(device).energy);
    };
    return keeps_budget(home) && std::ranges::all_of(inflows_[home].expenses, keeps_budget,
                                                     &std::pair<int, double>::first);
  }

  /// Pairs grow with the square of the seats. Where that is too many for the whole workflow, only
  /// the seats that finish first and those that fail least form them.
  void make_shortlist(int task) {
    constexpr double most_pairs = 4e6;
    const auto half =
        static_cast<std::ptrdiff_t>(std::max(2.0, std::sqrt(most_pairs / model_.task_count()) / 2));
    shortlist_ = seats_;
    if (std::ssize(shortlist_) > 2 * half) {
      const auto middle = shortlist_.begin() + half;
      std::ranges::nth_element(shortlist_, middle, {},
                               [&](int seat) { return std::pair(finish_alone_[seat], seat); });
      std::ranges::nth_element(middle, middle + half, shortlist_.end(), {}, [&](int seat) {
        return std::tuple(model_.failure(task, seat), finish_alone_[seat], seat);
      });
      shortlist_.resize(2 * half);
      std::ranges::sort(shortlist_);
    }
  }

  void list_options(int task) {
    seats_ = usable_seats(model_, task);
    std::erase_if(seats_, [&](int seat) {
      const int level = fixed_level_[model_.device_of(seat)];
      return level >= 0 && level != model_.level_of(seat);
    });
    find_inflows(task, seats_, inflows_);
    for (const int seat : seats_) {
      finish_alone_[seat] = finish_on(task, seat, inflows_[model_.device_of(seat)]);
    }
    std::erase_if(seats_, [&](int seat) { return finish_alone_[seat] == unlimited; });
    options_.clear();
    shortlist_.clear();
    for (const int seat : seats_) {
      const bool weak = is_weak(model_, task, seat);
      if (!weak) {
        consider(task, {seat, no_core}, {}, finish_alone_[seat], inflows_[model_.device_of(seat)]);
      }
      if (model_.duplication() == Duplication::optional ||
          (weak && model_.duplication() == Duplication::selective)) {
        if (shortlist_.empty()) {
          make_shortlist(task);
        }
        if (std::ranges::binary_search(shortlist_, seat)) {
          consider_replicas(task, seat);
        }
      }
    }
  }

  const Model& model_;
  Builder builder_;
  std::vector<Builder::Inflow> inflows_;       ///< By device, for the current task.
  std::vector<Builder::Inflow> after_primary_; ///< The same, for its replica.
  std::vector<int> fixed_level_;               ///< By device; negative while it is open.
  std::vector<double> extra_;                  ///< Scratch by device; all zero between uses.
  std::vector<double> finish_alone_;           ///< By seat: with no other copy of the task placed.
  std::vector<int> seats_;
  std::vector<int> shortlist_;
  Figures total_;
  std::vector<Option> options_;
};

} // namespace

std::optional<Schedule> list_schedule(const Model& model, const Weights& weights,
                                      const Control& control, const std::vector<int>& order,
                                      const std::vector<Placement>& preferred) {
  std::optional<Schedule> best;
  double least_latency = unlimited;
  const auto attempt = [&](Builder::Times times) {
    Heft heft(model, times);
    for (const int task : order) {
      if (control.should_stop() ||
          !heft.place(task, weights, preferred.empty() ? Placement{} : preferred[task])) {
        return;
      }
    }
    const Schedule& schedule = heft.finish();
    if (const Assessment found = assess(model, schedule);
        found.keeps_limits() && found.figures.latency < least_latency) {
      least_latency = found.figures.latency;
      best = schedule;
    }
  };
  attempt(Builder::Times::stated);
  if (model.overruns() > 0) {
    attempt(Builder::Times::late);
  }
  return best;
}

Outcome solve_heft(const Model& model, const Weights& weights, const Control& control) {
  Outcome outcome{list_schedule(model, weights, control, heft::tasks_by_rank(model))};
  if (!outcome.schedule && uses(model, Feature::task_deadline)) {
    outcome.schedule = list_schedule(model, weights, control, heft::tasks_by_urgency(model));
  }
  return outcome;
}

} // namespace tercet
