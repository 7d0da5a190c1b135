#include "sweep/futility.hpp"

#include "model/digest.hpp"
#include "model/wording.hpp"
#include "sweep/change.hpp"

#include <tercet/error.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace tercet::sweep {
namespace {

using Reason = std::string_view; ///< Empty where a value may matter.

template <class Test> bool no_task(const Problem& problem, Test test) {
  return std::ranges::none_of(problem.tasks, test);
}

bool has_no_arcs(const Problem& problem) {
  return no_task(problem, [](const Task& task) { return !task.after.empty(); });
}

bool carries_no_data(const Problem& problem) {
  return has_no_arcs(problem) || no_task(problem, [](const Task& task) {
           return task.output > 0 || std::ranges::any_of(task.after, [](const Dependency& arc) {
                    return arc.data.value_or(0) > 0;
                  });
         });
}

bool draws_no_energy(const Problem& problem) {
  return no_task(problem, [](const Task& task) { return task.power != PerCore(0.0); }) &&
         std::ranges::none_of(problem.devices,
                              [](const Device& device) { return device.idle_power > 0; }) &&
         std::ranges::none_of(problem.links, [](const Link& link) {
           return link.send_energy > 0 || link.receive_energy > 0;
         });
}

Reason futility_on_device(const Change& change, const Problem& problem) {
  const std::string& field = change.field;
  const auto has_levels = [&](const Device& device) {
    return change.names(device.id) && device.levels.size() > 1;
  };
  if (change.is_of_level) {
    return {};
  }
  if (field == "fixed_level" && std::ranges::none_of(problem.devices, has_levels)) {
    return "there are no levels to choose from";
  }
  if (field == "speed" &&
      no_task(problem, [](const Task& task) { return task.time.index() == 0; })) {
    return "speed divides only a single time, and every task's time is a table; vary "
           "tasks.*.time.DEVICE by percentages";
  }
  if (field == "memory" && no_task(problem, [](const Task& task) { return task.memory > 0; })) {
    return "no task needs memory";
  }
  if (field == "storage" && no_task(problem, [](const Task& task) { return task.storage > 0; })) {
    return "no task needs storage";
  }
  return field == "energy" && draws_no_energy(problem) ? "nothing draws energy" : "";
}

Reason futility_on_task(const Change& change, const Problem& problem) {
  const auto uses_the_output = [&](const Task& task) {
    return std::ranges::any_of(
        task.after, [&](const Dependency& arc) { return !arc.data && change.names(arc.task); });
  };
  const auto has_budget = [&](const Device& device) {
    return (change.field == "memory" ? device.memory : device.storage) != unlimited;
  };
  if (change.field == "output" && no_task(problem, uses_the_output)) {
    return "no arc carries that output; an arc with its own size changes with tasks.CHILD.data";
  }
  if ((change.field == "memory" || change.field == "storage") &&
      std::ranges::none_of(problem.devices, has_budget)) {
    return "no device has a budget for it";
  }
  return {};
}

Reason futility_of_overruns(const std::string& key, const Problem& problem, const Limits& limits) {
  const auto has_share = [](const auto& item) { return item.overrun > 0; };
  if (key.ends_with("overrun") &&
      limits.overruns.value_or(problem.limits.overruns.value_or(0)) == 0) {
    return "'overruns' is 0, so nothing is planned to run late";
  }
  if (key == "overruns" && limits.overrun.value_or(problem.limits.overrun.value_or(0)) == 0 &&
      no_task(problem, has_share) && std::ranges::none_of(problem.links, has_share)) {
    return "no task or link has an 'overrun'";
  }
  return {};
}

Reason futility_in(const Case& one, std::size_t axis) {
  SolveOptions options;
  const Problem problem = one.make_problem(options);
  const Setting& setting = one.settings[axis];
  if (const Reason reason = futility_of_overruns(setting.key, problem, options.limits);
      !reason.empty() || !setting.changes_problem()) {
    return setting.key == "max_energy" && draws_no_energy(problem) ? "nothing draws energy"
                                                                   : reason;
  }
  const Change change(setting);
  if (change.part == Change::Part::devices) {
    return futility_on_device(change, problem);
  }
  if (change.part == Change::Part::tasks) {
    return futility_on_task(change, problem);
  }
  if (change.field == "latency") {
    return has_no_arcs(problem) ? "the workflow has no arcs" : "";
  }
  return carries_no_data(problem) ? "no arc carries data" : "";
}

/// Whether the values are equal, scale nothing, or are all replaced by a later key.
bool gives_one_problem(Case one, std::size_t axis, const std::vector<std::string>& values) {
  const auto digest_with = [&](const std::string& value) {
    one.settings[axis].value = value;
    SolveOptions options;
    return tercet::digest_of(one.make_problem(options));
  };
  if (values.size() < 2 || !one.settings[axis].changes_problem()) {
    return false;
  }
  const std::string first = digest_with(values.front());
  return std::ranges::all_of(values,
                             [&](const auto& value) { return digest_with(value) == first; });
}

/// An axis may matter only at some values of another, so this tries the last and the first few of
/// each.
Reason futility_for(const Design& design, const std::vector<Axis>& axes, std::size_t axis) {
  constexpr std::size_t tries = 4;
  Reason reason;
  for (std::size_t attempt = 0; attempt < tries; ++attempt) {
    Case one{&design};
    for (const auto& [key, values] : axes) {
      one.settings.push_back(
          {key, values[attempt == 0 ? values.size() - 1 : (attempt - 1) % values.size()]});
    }
    try {
      reason = futility_in(one, axis);
      if (reason.empty() && gives_one_problem(one, axis, axes[axis].values)) {
        reason = "all its values give the same problem";
      }
    } catch (const InputError&) {
      return {}; // The case's row will hold the error.
    }
    if (reason.empty()) {
      break;
    }
  }
  return reason;
}

} // namespace

std::vector<std::string> futile_axes(const Grid& grid) {
  std::vector<std::string> sentences;
  for (std::size_t axis = 0; axis < grid.axes.size(); ++axis) {
    std::string first;
    std::size_t count = 0;
    for (const Design& design : grid.designs) {
      const Reason reason = futility_for(design, grid.axes, axis);
      if (!reason.empty() && count++ == 0) {
        first = fmt::format("{} changes nothing in {}: {}", in_quotes(grid.axes[axis].key),
                            printable(design.problem_file), reason);
      }
    }
    if (count > 0) {
      sentences.push_back(
          count > 1 ? fmt::format("{} (likewise in {})", first, count_of(count - 1, "other design"))
                    : first);
    }
  }
  return sentences;
}

} // namespace tercet::sweep
