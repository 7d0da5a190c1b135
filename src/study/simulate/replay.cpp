#include "study/simulate/replay.hpp"

#include "model/tolerance.hpp"

#include <tercet/error.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace tercet {

Replay::Replay(const Model& model, const Schedule& schedule, Variation variation)
    : model_(model), schedule_(schedule), plan_(model, schedule), variation_(variation),
      room_(model, schedule) {
  if (plan_.order().size() < plan_.steps().size()) {
    throw InputError("the schedule cannot be followed, since its copies wait in a circle");
  }
  for (const int step : plan_.order()) {
    if (plan_.steps()[step].length * plan_.steps()[step].overrun > 0) {
      may_overrun_.push_back(step);
    }
  }
  if (variation.overruns > 0 && may_overrun_.empty()) {
    throw InputError("nothing in this schedule can overrun; give tasks or links an 'overrun', "
                     "solve with --overrun, or vary the times with --jitter");
  }
  order_turns();
  if (model.has_period()) {
    number_resources();
  }
}

void Replay::order_turns() {
  // Within the checker's tolerance a step may start before a very short one that it waits for.
  std::vector<double> planned(plan_.steps().size());
  for (const int step : plan_.order()) {
    planned[step] = std::max(0.0, plan_.steps()[step].start);
    for (const Plan::Wait& wait : plan_.waits_of(step)) {
      planned[step] = std::max(planned[step], planned[wait.step]);
    }
    turns_.push_back({step});
  }
  const auto planned_time = [&](const Turn& turn) { return planned[turn.step]; };
  std::ranges::stable_sort(turns_, {}, planned_time);
  if (model_.overruns() == 0) {
    find_held_steps();
  }
  const auto phase = [&](const Turn& turn) {
    return std::fmod(planned[turn.step], model_.period());
  };
  const auto stage = [&](const Turn& turn) {
    return std::round((planned[turn.step] - phase(turn)) / model_.period());
  };
  constexpr double most_steps_under_way = 2e6;
  const double first = stage(turns_.front());
  const double span = stage(turns_.back()) - first;
  if (span * static_cast<double>(turns_.size()) > most_steps_under_way) {
    throw InputError(fmt::format("{:.0f} runs overlap, which is too many to replay", span + 1));
  }
  for (Turn& turn : turns_) {
    turn.stage = static_cast<std::int64_t>(stage(turn) - first);
  }
  std::ranges::stable_sort(turns_, {}, phase);
  const std::vector<double> by_step(turns_.size());
  runs_.assign(static_cast<std::size_t>(span) + 1, {by_step, by_step, by_step});
}

void Replay::number_resources() {
  std::map<std::int64_t, int> numbers;
  for (Turn& turn : turns_) {
    for_each_resource(model_, schedule_, plan_.steps()[turn.step], [&](std::int64_t resource) {
      turn.resources.push_back(numbers.emplace(resource, numbers.size()).first->second);
    });
  }
  free_from_.resize(numbers.size());
}

void Replay::find_held_steps() {
  std::vector<double> ends(turns_.size());
  for (Turn& turn : turns_) {
    const Plan::Step& step = plan_.steps()[turn.step];
    if (!fits(step.start, room_.earliest_start(step, {0, plan_.earliest_start(turn.step, ends)}))) {
      turn.held_until = step.start;
    }
    ends[turn.step] = step.start + step.length;
    room_.keep(step, {0, ends[turn.step]});
  }
  room_.clear();
}

double Replay::greatest_stretch() const {
  double share = variation_.jitter;
  for (const int step : may_overrun_) {
    share = std::max(share, variation_.overruns > 0 ? plan_.steps()[step].overrun : 0);
  }
  return 1 + share;
}

void Replay::run(Random& random) {
  if (!model_.has_period()) {
    room_.clear();
  }
  do {
    draw(runs_[slot_of(cycle_)], random);
    for (const Turn& turn : turns_) {
      if (turn.stage <= cycle_) {
        take(turn, cycle_ - turn.stage);
      }
    }
  } while (++cycle_ < std::ssize(runs_));
}

void Replay::draw(Run& run, Random& random) {
  const std::vector<Plan::Step>& steps = plan_.steps();
  for (std::size_t step = 0; step < steps.size(); ++step) {
    run.lengths[step] = steps[step].length * (1 + variation_.jitter * (2 * random.unit() - 1));
  }
  const std::size_t late = std::min<std::size_t>(variation_.overruns, may_overrun_.size());
  for (std::size_t drawn = 0; drawn < late; ++drawn) {
    std::swap(may_overrun_[drawn], may_overrun_[drawn + random.below(may_overrun_.size() - drawn)]);
    const int step = may_overrun_[drawn];
    run.lengths[step] = steps[step].length * (1 + steps[step].overrun);
  }
}

double Replay::ready_time(const Turn& turn, std::int64_t number) const {
  const Plan::Step& step = plan_.steps()[turn.step];
  const double alone =
      std::max(turn.held_until, plan_.earliest_start(turn.step, runs_[slot_of(number)].ends));
  double start = alone;
  for (const int resource : turn.resources) {
    start = std::max(start, free_from_[resource].seen_from(number, model_));
  }
  start = room_.earliest_start(step, {number, start});
  // Or the rounding in a full period would add up from run to run.
  return model_.has_period() && fits(start + model_.period(), alone + model_.period()) ? alone
                                                                                       : start;
}

void Replay::take(const Turn& turn, std::int64_t number) {
  Run& run = runs_[slot_of(number)];
  run.starts[turn.step] = ready_time(turn, number);
  run.ends[turn.step] = run.starts[turn.step] + run.lengths[turn.step];
  const Moment end{number, run.ends[turn.step]};
  for (const int resource : turn.resources) {
    free_from_[resource] = end;
  }
  room_.keep(plan_.steps()[turn.step], end);
}

} // namespace tercet
