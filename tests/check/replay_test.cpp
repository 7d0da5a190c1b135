#include "check/checker.hpp"
#include "model/tolerance.hpp"
#include "solve/make_result.hpp"
#include "support/solved_case.hpp"

#include <tercet/solve.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <set>

// Periods and overruns by their plain meaning: run after run, and choice after choice.

namespace tercet::testing {
namespace {

/// A copy, or the sending of a hop, as a result lists it.
struct Event {
  double start = 0;
  double length = 0;
  double overrun = 0;
  std::set<std::string> holds; ///< Its core and capability, or its medium.
  const Task* task = nullptr;
  const Device* device = nullptr;
  std::map<int, double> follows; ///< Other events, each with the delay after its end.
};

class Events {
public:
  Events(const Model& model, const Result& result) : model_(model) {
    std::ranges::for_each(result.schedule, [&](const ScheduledCopy& copy) { add_copy(copy); });
    std::ranges::for_each(result.transfers, [&](const Transfer& sent) { add_transfer(sent); });
    for (const Wait& wait : result.waits) {
      list[copies_.at({wait.task, wait.copy})]
          .follows[copies_.at({wait.after_task, wait.after_copy})];
    }
    for (Event& event : list) {
      for (int other = 0; other < std::ssize(list); ++other) {
        if (feeds(list[other], event) ||
            (list[other].start < event.start && compete(list[other], event))) {
          event.follows[other];
        }
      }
    }
  }

  static bool compete(const Event& one, const Event& other) {
    return one.length > 0 && other.length > 0 &&
           std::ranges::find_first_of(one.holds, other.holds) != one.holds.end();
  }

  std::vector<Event> list;

private:
  static const Dependency* arc_between(const Event& parent, const Event& child) {
    if (parent.task == nullptr || child.task == nullptr) {
      return nullptr;
    }
    const auto arc = std::ranges::find(child.task->after, parent.task->id, &Dependency::task);
    return arc == child.task->after.end() ? nullptr : &*arc;
  }
  static bool feeds(const Event& parent, const Event& child) {
    return arc_between(parent, child) != nullptr;
  }

  void add_copy(const ScheduledCopy& copy) {
    const Problem& problem = model_.problem();
    const Task& task = *std::ranges::find(problem.tasks, copy.task, &Task::id);
    copies_[{copy.task, copy.copy}] = static_cast<int>(list.size());
    list.push_back({copy.start,
                    copy.finish - copy.start,
                    model_.overrun(task),
                    {copy.core},
                    &task,
                    &*std::ranges::find(problem.devices, copy.device, &Device::id)});
    if (!task.needs.empty()) {
      list.back().holds.insert(task.needs + " of " + copy.device);
    }
  }

  void add_transfer(const Transfer& transfer) {
    const int sender = copies_.at({transfer.from_task, transfer.from_copy});
    const int named = copies_.at({transfer.to_task, transfer.to_copy});
    std::pair<int, double> last{sender, 0};
    for (const TransferHop& hop : transfer.hops) {
      const Link& link = *std::ranges::find_if(model_.problem().links, [&](const Link& other) {
        return other.from == hop.from && other.to == hop.to;
      });
      list.push_back({.start = hop.start,
                      .length = transfer.data / link.bandwidth,
                      .overrun = model_.overrun(Hop{.overrun = link.overrun}),
                      .follows = {last}});
      if (!link.medium.empty()) {
        list.back().holds = {link.medium};
      }
      last = {list.size() - 1, link.latency};
    }
    const auto shares_output = [&](const Event& child) {
      const Dependency* arc = arc_between(list[sender], child);
      return model_.problem().send_once && arc != nullptr && !arc->data &&
             child.device == list[named].device;
    };
    for (Event& child : list) {
      if (&child == &list[named] || (shares_output(list[named]) && shares_output(child))) {
        child.follows.insert(last);
      }
    }
  }

  const Model& model_;
  std::map<std::pair<std::string, Copy>, int> copies_;
};

/// Whether no two events hold one thing, and no device overflows, just after any event starts.
bool fit_together(const std::vector<Event>& events) {
  for (const Event& event : events) {
    const double now = event.start + 1e-6;
    double memory = 0;
    double storage = 0;
    for (const Event& other : events) {
      if (other.start > now || other.start + other.length <= now) {
        continue;
      }
      if (&other != &event && Events::compete(event, other)) {
        return false;
      }
      if (other.task != nullptr && other.device == event.device) {
        memory += other.task->memory;
        storage += other.task->storage;
      }
    }
    if (event.device != nullptr &&
        !(fits(memory, event.device->memory) && fits(storage, event.device->storage))) {
      return false;
    }
  }
  return true;
}

bool holds_when_unrolled(const Model& model, const Result& result) {
  const Events one_run(model, result);
  std::vector<Event> all_runs;
  for (int run = 0; run <= result.latency.value_or(0) / model.period() + 1; ++run) {
    for (const Event& event : one_run.list) {
      all_runs.push_back(event);
      all_runs.back().start += run * model.period();
    }
  }
  return fit_together(all_runs);
}

/// Starts each event as soon as it may, holds it to the limits, and returns the latency.
double follow_plan(const Model& model, std::vector<Event> events) {
  for (Event& event : events) {
    event.start = event.task != nullptr ? event.task->release : 0;
  }
  for (bool has_moved = true; std::exchange(has_moved, false);) {
    for (Event& event : events) {
      for (const auto& [other, delay] : event.follows) {
        const double ready = events[other].start + events[other].length + delay;
        has_moved |= ready > event.start;
        event.start = std::max(event.start, ready);
      }
    }
  }
  double latency = 0;
  for (const Event& event : events) {
    latency = std::max(latency, event.start + event.length);
    EXPECT_TRUE(event.task == nullptr ||
                fits(event.start + event.length, event.task->deadline.value_or(unlimited)));
  }
  EXPECT_TRUE(fits(latency, model.deadline()));
  EXPECT_TRUE(fit_together(events));
  return latency;
}

/// The greatest latency if up to `count` of the events from `first` on are late.
double worst_of_every_choice(const Model& model, std::vector<Event>& events, std::size_t first,
                             int count) {
  double worst = follow_plan(model, events);
  for (std::size_t late = first; late < events.size() && count > 0; ++late) {
    if (const double length = events[late].length; length * events[late].overrun > 0) {
      events[late].length *= 1 + events[late].overrun;
      worst = std::max(worst, worst_of_every_choice(model, events, late + 1, count - 1));
      events[late].length = length;
    }
  }
  return worst;
}

/// Visits the results of the brute force and of the methods, on problems with all keys but one.
template <class Visit> void for_each_result_without(Feature left_out, int seeds, Visit visit) {
  ProblemShape shape{.fewest_tasks = 3, .most_tasks = 5, .features = all_features};
  std::erase(shape.features, left_out);
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const SolvedCase solved = solved_case(seed, shape);
    const Model& model = solved.model;
    if (!solved.optimum) {
      continue;
    }
    visit(model, make_result(model, {}, {}, {.schedule = solved.schedule}, 0));
    for (const Method method : std::vector<Method>{}) {
      const Result result = solve(
          model.problem(), {.method = method, .duplication = model.duplication(), .threads = 1});
      if (!result.schedule.empty()) {
        visit(model, result);
      }
    }
  }
}

TEST(Replay, PeriodicSchedulesHoldWhenUnrolledAndTheCheckerKnowsWhichDo) {
  int overlapping = 0;
  int broken = 0;
  for_each_result_without(Feature::overruns, 80, [&](const Model& model, const Result& result) {
    EXPECT_TRUE(holds_when_unrolled(model, result));
    overlapping += result.latency > model.period() ? 1 : 0;
    for (const double factor : {0.6, 0.85, 1.2}) {
      const Model other = model.with_limits({.period = factor * model.period()});
      const bool passes =
          std::ranges::all_of(find_violations(other, result), [](const auto& found) {
            return found.rule == Rule::energy || found.rule == Rule::figures;
          });
      EXPECT_EQ(passes, holds_when_unrolled(other, result)) << factor;
      broken += passes ? 0 : 1;
    }
  });
  EXPECT_GT(overlapping, 25);
  EXPECT_GT(broken, 25);
}

TEST(Replay, WorstLatencyIsThatOfTheWorstChoiceOfOverruns) {
  int later = 0;
  for_each_result_without(Feature::period, 80, [&](const Model& model, const Result& result) {
    std::vector<Event> events = Events(model, result).list;
    if (model.overruns() > 3 && events.size() > 9) {
      return; // Too many choices.
    }
    const double worst = worst_of_every_choice(model, events, 0, model.overruns());
    EXPECT_NEAR(result.worst_latency.value_or(-1), worst, 1e-9);
    later += worst > result.latency ? 1 : 0;
  });
  EXPECT_GT(later, 40);
}

} // namespace
} // namespace tercet::testing
