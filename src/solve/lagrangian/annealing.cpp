#include "solve/lagrangian/annealing.hpp"

#include <algorithm>
#include <cmath>

namespace tercet::lagrangian {
namespace {

/// The most promising option that uses no device but the leader's.
const Option* best_option_within(const Instance& instance, std::span<const Option> options,
                                 const Mode& leader) {
  const Option* best = nullptr;
  for (const Option& option : options) {
    const Mode& mode = instance.modes[option.mode];
    if (leader.uses(mode.device[0]) && leader.uses(mode.device[1]) &&
        (best == nullptr || option.bound < best->bound)) {
      best = &option;
    }
  }
  return best;
}

} // namespace

Annealing::Annealing(const Context& context, std::uint64_t seed)
    : instance_(context.instance), incumbent_(context.incumbent), control_(context.control),
      random_(seed), scheduler_(context) {}

Pick Annealing::pick_of(int task, const Assignment& assignment) const {
  const Placement cores = assignment.seats;
  const auto is_in = [&](int pool, int core) {
    return std::ranges::binary_search(instance_.pools[pool].cores, core);
  };
  const int first = cores.primary;
  const int second = cores.seat(cores.copy_count() - 1);
  for (int mode = instance_.first_mode[task]; mode < instance_.first_mode[task + 1]; ++mode) {
    const Mode& candidate = instance_.modes[mode];
    for (int choice = candidate.first_choice;
         choice < candidate.end_choice && candidate.copies == cores.copy_count(); ++choice) {
      const auto [a, b] = instance_.choices[choice].pool;
      if ((is_in(a, first) && is_in(b, second)) || (is_in(b, first) && is_in(a, second))) {
        return {mode, choice};
      }
    }
  }
  return {instance_.first_mode[task], instance_.modes[instance_.first_mode[task]].first_choice};
}

void Annealing::start_from_incumbent(const Node& root) {
  const Schedule schedule = incumbent_.schedule().value_or(Schedule{});
  best_.draft.picks.clear();
  for (int task = 0; task < std::ssize(schedule.tasks); ++task) {
    best_.draft.picks.push_back(pick_of(task, schedule[task]));
  }
  best_.haste.assign(instance_.task_count, 0);
  best_.draft.evaluate(instance_, root.ordering);
  best_.draft.find_tails(instance_, root.ordering);
  best_.value = best_.draft.meets_budgets ? scheduler_.build(best_.draft, unlimited) : unlimited;
}

/// Moving one task alone often just adds transfers, so neighbours on its devices may come along.
bool Annealing::change_modes(const Node& root, int task) {
  const auto options = root.options_of(task);
  const Option& one = options[random_.below(options.size())];
  const Option& other = options[random_.below(options.size())];
  const Pick pick = one.bound < other.bound ? one : other;
  std::vector<Pick>& picks = trial_.draft.picks;
  if (pick.mode == picks[task].mode) {
    return false;
  }
  const Mode& from = instance_.modes[picks[task].mode];
  const Mode& to = instance_.modes[pick.mode];
  picks[task] = pick;
  const double cohesion = random_.chance(0.5) ? 0 : random_.unit();
  constexpr std::size_t largest_group = 12;
  group_.assign(1, task);
  for (std::size_t done = 0; done < group_.size() && group_.size() < largest_group; ++done) {
    for (const Direction way : {forward, backward}) {
      for (const Neighbour& next : instance_.neighbours(group_[done], way)) {
        const Mode& old = instance_.modes[picks[next.task].mode];
        if (!(old.uses(from.device[0]) || old.uses(from.device[1])) || !random_.chance(cohesion) ||
            std::ranges::find(group_, next.task) != group_.end()) {
          continue;
        }
        const Option* follower = best_option_within(instance_, root.options_of(next.task), to);

        if (follower != nullptr) {
          picks[next.task] = *follower;
          group_.push_back(next.task);
        }
      }
    }
  }
  return true;
}

bool Annealing::change_cores(int task) {
  Pick& pick = trial_.draft.picks[task];
  const Mode& mode = instance_.modes[pick.mode];
  const int count = mode.end_choice - mode.first_choice;
  const int old = pick.choice;
  pick.choice = mode.first_choice + std::min(random_.below(count), random_.below(count));
  return pick.choice != old;
}

void Annealing::change_haste(int task) {
  const double span = current_.draft.figures.latency * std::exp2(-random_.uniform(1, 8));
  double& haste = trial_.haste[task];
  haste = haste != 0 && random_.chance(0.3) ? 0 : haste + random_.uniform(-span, span);
}

void Annealing::try_move(const Node& root, double allowance) {
  const int task = random_.below(instance_.task_count);
  const double kind = random_.unit();
  trial_.draft.picks = current_.draft.picks;
  trial_.haste = current_.haste;
  if (kind < 0.1) {
    change_haste(task);
  } else if (!(kind < 0.2 ? change_cores(task) : change_modes(root, task))) {
    return;
  }
  const double to_beat = current_.value + allowance;
  Draft& draft = trial_.draft;
  draft.evaluate(instance_, root.ordering);
  if (!draft.meets_budgets || draft.value >= to_beat ||
      draft.figures.latency > instance_.latest_end) {
    return;
  }
  draft.find_tails(instance_, root.ordering);
  trial_.value = scheduler_.build(draft, to_beat, trial_.haste);
  if (trial_.value >= to_beat) {
    return;
  }
  std::swap(current_, trial_);
  if (current_.value < best_.value) {
    best_ = current_;
    if (best_.value < incumbent_.value()) {
      incumbent_.offer(scheduler_.schedule());
    }
  }
}

void Annealing::run(const Node& root, std::int64_t moves, double temperature) {
  if (incumbent_.value() == unlimited) {
    return;
  }
  if (incumbent_.value() < last_incumbent_) {
    start_from_incumbent(root);
  }
  current_ = best_;
  for (std::int64_t move = 0; move < moves && !control_.should_stop(); ++move) {
    const double left = 1 - static_cast<double>(move) / static_cast<double>(moves);
    try_move(root, -temperature * left * left * left * std::log1p(-random_.unit()) + 1e-14);
  }
  last_incumbent_ = incumbent_.value();
}

} // namespace tercet::lagrangian
