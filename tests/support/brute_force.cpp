#include "support/brute_force.hpp"

#include "model/tolerance.hpp"
#include "support/partial_plan.hpp"
#include "support/sequencer.hpp"

#include <algorithm>
#include <utility>

namespace tercet::testing {
namespace {

bool is_allowed(const Model& model, int task, Placement seats) {
  double failure = 1;
  for (int copy = 0; copy < seats.copy_count(); ++copy) {
    const Device& device = model.device(model.device_of(seats.seat(copy)));
    if (!model.can_run(task, seats.seat(copy)) || !fits(model.task(task).memory, device.memory) ||
        !fits(model.task(task).storage, device.storage)) {
      return false;
    }
    failure *= model.failure(task, seats.seat(copy));
  }
  const double allowed = 1 - model.task(task).min_reliability;
  if (seats.replica != no_core &&
      (model.duplication() == Duplication::none ||
       (model.duplication() == Duplication::selective &&
        fits(model.failure(task, seats.primary), allowed)) ||
       (model.is_exit(task) && model.device_of(seats.primary) != model.device_of(seats.replica)))) {
    return false;
  }
  return fits(failure, allowed);
}

/// A placement of one task, and what its copies take by themselves.
struct Choice {
  Placement seats;
  double length = 0;
  double energy = 0;
  double log_reliability = 0;
};

std::vector<Choice> choices_of(const Model& model, int task) {
  std::vector<Choice> choices;
  for (int primary = 0; primary < model.seat_count(); ++primary) {
    for (int replica = no_core; replica < model.seat_count(); ++replica) {
      const bool is_swap =
          replica != no_core && replica < primary && is_allowed(model, task, {replica, primary});
      if (is_swap || !is_allowed(model, task, {primary, replica})) {
        continue;
      }
      Choice choice{.seats = {primary, replica},
                    .log_reliability = model.log_reliability(task, primary, replica)};
      for (int copy = 0; copy < choice.seats.copy_count(); ++copy) {
        choice.length = std::max(choice.length, model.time(task, choice.seats.seat(copy)));
        choice.energy += model.energy(task, choice.seats.seat(copy));
      }
      choices.push_back(choice);
    }
  }
  return choices;
}

/// The best that the tasks which are not yet placed can add, each figure by itself.
struct Outlook {
  double cost = 0;
  double energy = 0;
  double log_reliability = 0;
  double latency = 0; ///< Not added: the whole run takes at least this long.
};

/// Places the tasks one by one, parents first. Leaving tasks out only makes the rest easier, so it
/// turns back where those placed so far have no sequence that is feasible and could be better.
class PlacementSearch {
public:
  /// `found` gets each schedule whose cost is below what it last returned.
  using Found = std::function<double(Optimum)>;

  PlacementSearch(const Model& model, const Objective& objective, std::int64_t steps, Found found)
      : model_(model), objective_(objective), steps_left_(steps), found_(std::move(found)),
        choices_(model.task_count()), tails_(model.task_count()), outlooks_(model.task_count() + 1),
        plans_(model.task_count() + 1, PartialPlan(model)) {}

  /// Returns whether the steps were enough.
  bool run() {
    for (int place = model_.task_count() - 1; place >= 0; --place) {
      const int task = model_.topological_order()[place];
      choices_[task] = choices_of(model_, task);
      if (choices_[task].empty()) {
        return true;
      }
      std::ranges::stable_sort(choices_[task], {}, [&](const Choice& choice) {
        return objective_({choice.length, choice.energy, choice.log_reliability});
      });
      look_ahead(place, task);
    }
    extend(0);
    return steps_left_ >= 0;
  }

private:
  /// The most that the transfers into a task can use.
  [[nodiscard]] double most_transfer_energy(int task) const {
    const auto most_copies = [&](int of) {
      return model_.duplication() == Duplication::optional || model_.task(of).min_reliability > 0
                 ? 2
                 : 1;
    };
    double per_byte = 0;
    for (int from = 0; from < model_.device_count(); ++from) {
      for (int to = 0; to < model_.device_count(); ++to) {
        per_byte = std::max(per_byte, model_.routes().joules_per_byte(from, to));
      }
    }
    double energy = 0;
    for (const int number : model_.arcs_into(task)) {
      const Arc& arc = model_.arcs()[number];
      energy += most_copies(arc.parent) * most_copies(task) * arc.data * per_byte;
    }
    return energy;
  }

  void look_ahead(int place, int task) {
    Outlook own{unlimited, unlimited, -unlimited, unlimited};
    for (const Choice& choice : choices_[task]) {
      own.cost = std::min(own.cost, objective_({0, choice.energy, choice.log_reliability}));
      own.energy = std::min(own.energy, choice.energy);
      own.log_reliability = std::max(own.log_reliability, choice.log_reliability);
      own.latency = std::min(own.latency, choice.length + tails_[task]);
    }
    own.cost += std::min(0.0, objective_.per_joule) * most_transfer_energy(task);
    for (const int arc : model_.arcs_into(task)) {
      double& tail = tails_[model_.arcs()[arc].parent];
      tail = std::max(tail, own.latency);
    }
    const Outlook& later = outlooks_[place + 1];
    outlooks_[place] = {later.cost + own.cost, later.energy + own.energy,
                        later.log_reliability + own.log_reliability,
                        std::max(later.latency, model_.task(task).release + own.latency)};
  }

  /// Whether the plan of the first `placed` tasks could still win, if they take this long.
  [[nodiscard]] bool could_win(int placed, double latency) const {
    const PartialPlan& plan = plans_[placed];
    const Outlook& rest = outlooks_[placed];
    latency = std::max(latency, rest.latency);
    for (int device = 0; device < model_.device_count(); ++device) {
      if (!fits(plan.energy_of(device, latency), model_.device(device).energy)) {
        return false;
      }
    }
    const Figures figures = plan.figures(latency);
    return fits(latency, model_.deadline()) &&
           fits(figures.energy + rest.energy, model_.max_energy()) &&
           fits(-figures.log_reliability - rest.log_reliability, -model_.min_log_reliability()) &&
           objective_(figures) + rest.cost < cost_to_beat_;
  }

  void extend(int place) {
    const int task = model_.topological_order()[place];
    const bool is_last = place + 1 == model_.task_count();
    const SequenceGoal goal{[&](double latency) { return could_win(place + 1, latency); }, is_last};
    PartialPlan& plan = plans_[place + 1];
    for (const Choice& choice : choices_[task]) {
      plan = plans_[place];
      if (--steps_left_ < 0 || !plan.place(task, choice.seats, tails_[task]) || !goal.accepts(0)) {
        continue;
      }
      const auto sequence = find_sequence(model_, plan.network(), goal, steps_left_);
      if (sequence && is_last) {
        offer(plan, *sequence);
      } else if (sequence) {
        extend(place + 1);
      }
    }
  }

  void offer(const PartialPlan& plan, const Sequence& sequence) {
    Optimum optimum{plan.schedule(sequence), plan.figures(sequence.latency), {}};
    for (int device = 0; device < model_.device_count(); ++device) {
      optimum.device_energy.push_back(plan.energy_of(device, sequence.latency));
    }
    cost_to_beat_ = found_(std::move(optimum));
  }

  const Model& model_;
  Objective objective_; ///< It has no constant.
  std::int64_t steps_left_;
  Found found_;
  std::vector<std::vector<Choice>> choices_; ///< By task.
  std::vector<double> tails_;                ///< By task.
  std::vector<Outlook> outlooks_;            ///< By the number of tasks placed.
  std::vector<PartialPlan> plans_;           ///< Likewise.
  double cost_to_beat_ = unlimited;
};

} // namespace

BruteForceAnswer brute_force(const Model& model, const Objective& objective,
                             std::int64_t most_steps) {
  Objective cost = objective;
  cost.constant = 0;
  BruteForceAnswer answer;
  const auto keep = [&](Optimum better) {
    const Figures figures = better.figures;
    answer.optimum = std::move(better);
    return cost(figures) - tie_share * cost.size(figures);
  };
  answer.is_complete = PlacementSearch(model, cost, most_steps, keep).run();
  return answer;
}

std::optional<double> brute_force_optimum(const Model& model, const Objective& objective) {
  const std::optional<Optimum> optimum = brute_force(model, objective).optimum;
  return optimum ? std::optional(objective(optimum->figures)) : std::nullopt;
}

void for_each_placement_optimum(const Model& model,
                                const std::function<void(const Schedule&, const Figures&)>& visit) {
  PlacementSearch(model, {}, std::numeric_limits<std::int64_t>::max(), [&](const Optimum& optimum) {
    visit(optimum.schedule, optimum.figures);
    return unlimited;
  }).run();
}

} // namespace tercet::testing
