#include "solve/explain/trial.hpp"

#include "solve/exact.hpp"
#include "solve/explain/causes.hpp"
#include "solve/first_schedule.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace tercet::explain {

Outcome try_changes(const Model& model, const std::vector<Change>& changes,
                    const Control& control) {
  if (control.should_stop()) {
    return {};
  }
  const Model trial = changed(model, changes);
  if (!find_causes(trial).first.empty()) {
    return {.bound = unlimited};
  }
  const Control share = control.share(0.3);
  FirstSchedule first =
      first_schedule(trial, {.latency = 1, .energy = 0, .reliability = 0}, share, true);
  return first.schedule ? Outcome{std::move(first.schedule)}
                        : solve_exact(trial, {}, share, std::move(first.near_miss));
}

bool thin_out(std::vector<Limit>& limits, const Control& control,
              const std::function<bool(const std::vector<Limit>&)>& accepts) {
  // Most conflicts need few kinds of limit, so a whole kind often goes at once.
  for (auto end = std::ssize(limits); end > 0 && !control.should_stop();) {
    const auto first =
        std::ranges::lower_bound(limits, limits[end - 1].kind, {}, &Limit::kind) - limits.begin();
    std::vector<Limit> rest = limits;
    rest.erase(rest.begin() + first, rest.begin() + end);
    if (constexpr int many = 4; end - first >= many && accepts(rest)) {
      limits = std::move(rest);
    }
    end = first;
  }
  // Blocks are tried from the back, so taking one out moves none that is still to be tried.
  std::vector<std::pair<std::ptrdiff_t, std::ptrdiff_t>> blocks;
  const auto split = [&](std::ptrdiff_t first, std::ptrdiff_t end) {
    const std::ptrdiff_t middle = (first + end) / 2;
    if (first < middle) {
      blocks.emplace_back(first, middle);
    }
    if (middle < end) {
      blocks.emplace_back(middle, end);
    }
  };
  split(0, std::ssize(limits));
  while (!blocks.empty() && !control.should_stop()) {
    const auto [first, end] = blocks.back();
    blocks.pop_back();
    std::vector<Limit> rest = limits;
    rest.erase(rest.begin() + first, rest.begin() + end);
    if (accepts(rest)) {
      limits = std::move(rest);
    } else if (end - first > 1) {
      split(first, end);
    }
  }
  return blocks.empty();
}

std::vector<Limit> without(const std::vector<Limit>& limits, const std::vector<Limit>& others) {
  std::vector<Limit> rest;
  std::ranges::set_difference(limits, others, std::back_inserter(rest));
  return rest;
}

bool thresholds_can_help(const Model& model) {
  return model.duplication() == Duplication::selective &&
         model.min_log_reliability() > -unlimited &&
         std::ranges::any_of(model.problem().tasks,
                             [](const Task& task) { return task.min_reliability > 0; });
}

} // namespace tercet::explain
