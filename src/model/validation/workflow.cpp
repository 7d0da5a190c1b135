#include "model/validation/workflow.hpp"

#include "model/validate.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tercet::validation {
namespace {

class WorkflowChecker {
public:
  WorkflowChecker(const Problem& problem, const PlatformNames& names, FlawList& flaws)
      : problem_(problem), names_(names), flaws_(flaws), parents_(problem.tasks.size()),
        last_child_(problem.tasks.size(), problem.tasks.size()) {}

  void run() {
    for (std::size_t number = 0; number < problem_.tasks.size(); ++number) {
      flaws_.look_at(Part::task, number);
      flaws_.need_new_id(problem_.tasks[number].id, tasks_, "task");
    }
    for (std::size_t number = 0; number < problem_.tasks.size() && !flaws_.is_full(); ++number) {
      flaws_.look_at(Part::task, number);
      check_parents(number);
      for (const std::string& name : problem_.tasks[number].only_on) {
        check_place("only_on", name);
      }
      check_amounts(problem_.tasks[number]);
      check_command(number);
    }
    check_measured();
    check_for_cycle();
  }

private:
  void check_parents(std::size_t child) {
    for (const Dependency& dependency : problem_.tasks[child].after) {
      flaws_.need_amount("after", dependency.data.value_or(0), dependency.task);
      const int parent = tasks_.find(dependency.task);
      if (parent < 0) {
        flaws_.need_known("after", dependency.task, tasks_, "task");
      } else if (std::exchange(last_child_[parent], child) == child) {
        flaws_.add("after", in_quotes(dependency.task) + " is listed twice", dependency.task);
      } else {
        parents_[child].push_back(parent);
      }
    }
  }

  void check_place(std::string_view key, const std::string& name) {
    if (!problem_.devices.empty()) {
      flaws_.need_known(key, name, names_.places,
                        names_.has_groups ? "device, group or core" : "device or core");
    }
  }

  void check_per_core(std::string_view key, const PerCore& given) {
    if (const auto* single = std::get_if<double>(&given)) {
      flaws_.need_amount(key, *single);
      return;
    }
    for (const auto& [name, value] : std::get<1>(given)) {
      check_place(key, name);
      flaws_.need_amount(key, value, name);
    }
  }

  void check_amounts(const Task& task) {
    check_per_core("time", task.time);
    check_per_core("power", task.power);
    flaws_.need_amount("memory", task.memory);
    flaws_.need_amount("storage", task.storage);
    flaws_.need_amount("output", task.output);
    flaws_.need_probability("min_reliability", task.min_reliability);
    flaws_.need_amount("release", task.release);
    flaws_.need_budget("deadline", task.deadline.value_or(0));
    flaws_.need_amount("overrun", task.overrun);
  }

  /// One flaw for all such tasks, since one command mends them.
  void check_measured() {
    const std::vector<Task>& tasks = problem_.tasks;
    const auto first = std::ranges::find_if(tasks, is_unmeasured);
    if (first != tasks.end()) {
      const auto others = std::count_if(first + 1, tasks.end(), is_unmeasured);
      flaws_.look_at(Part::task, first - tasks.begin());
      flaws_.add(
          "time",
          fmt::format("there is none yet{}; 'tercet measure' finds it by running the command",
                      others > 0 ? ", nor for " + count_of(others, "other task") : ""));
    }
  }

  void check_command(std::size_t task) {
    const TaskCommand& command = problem_.tasks[task].command;
    if (const auto* arguments = std::get_if<0>(&command)) {
      check_arguments(task, *arguments, {});
      return;
    }
    for (const auto& [name, arguments] : std::get<1>(command)) {
      if (!problem_.devices.empty()) {
        flaws_.need_known("command", name, names_.devices_and_groups, "device or group");
      }
      if (arguments.empty()) {
        flaws_.add("command", "names no program for " + in_quotes(name), name);
      }
      check_arguments(task, arguments, name);
    }
  }

  void check_arguments(std::size_t task, const std::vector<std::string>& arguments,
                       std::string_view entry) {
    if (!arguments.empty() && arguments.front().empty()) {
      flaws_.add("command", "the program's name cannot be empty", entry);
    }
    for (const std::string& argument : arguments) {
      if (argument.find('\0') != std::string::npos) {
        flaws_.add("command", "an argument cannot hold a zero byte", entry);
      }
      check_inputs(task, argument, entry);
    }
  }

  void check_inputs(std::size_t task, std::string_view argument, std::string_view entry) {
    constexpr std::string_view opening = "{input:";
    for (std::size_t at = argument.find(opening); at != std::string_view::npos && !flaws_.is_full();
         at = argument.find(opening, at + 1)) {
      const std::string_view rest = argument.substr(at + opening.size());
      if (starts_with_parent(task, rest)) {
        continue;
      }
      const std::string name(rest.substr(0, rest.find('}')));
      std::string cause = in_quotes(argument) + " lacks the '}' that ends {input:TASK}";
      if (name.size() < rest.size()) {
        cause = fmt::format("{} in {{input:...}} is not a parent{}", in_quotes(name),
                            tasks_.find(name) < 0 ? tasks_.suggestion(name)
                                                  : "; add it to the task's 'after'");
      }
      flaws_.add("command", std::move(cause), entry);
    }
  }

  /// Whether the text starts with a parent's id and '}'. An id may itself hold that character.
  [[nodiscard]] bool starts_with_parent(std::size_t task, std::string_view text) const {
    const int simplest = tasks_.find(std::string(text.substr(0, text.find('}'))));
    if (simplest >= 0 && last_child_[simplest] == task) {
      return text.find('}') != std::string_view::npos;
    }
    return std::ranges::any_of(problem_.tasks[task].after, [&](const Dependency& parent) {
      return text.starts_with(parent.task + '}');
    });
  }

  /// Walks up through parents with a stack of its own, since a workflow can be very deep.
  void check_for_cycle() {
    enum class Mark { unseen, on_path, done };
    std::vector<Mark> marks(parents_.size(), Mark::unseen);
    std::vector<int> path;
    for (int start = 0; start < std::ssize(parents_); ++start) {
      path.assign(1, start);
      while (!path.empty()) {
        std::vector<int>& untried = parents_[path.back()];
        marks[path.back()] = untried.empty() ? Mark::done : Mark::on_path;
        if (untried.empty()) {
          path.pop_back();
        } else if (marks[untried.back()] == Mark::on_path) {
          report_cycle({std::ranges::find(path, untried.back()), path.end()});
          return;
        } else {
          path.push_back(untried.back());
          untried.pop_back();
        }
      }
    }
  }

  /// Each task of `cycle` is a child of the next, and the last of the first.
  void report_cycle(const std::vector<int>& cycle) {
    constexpr std::size_t most_shown = 30;
    const auto id = [&](std::size_t at) { return problem_.tasks[cycle[at % cycle.size()]].id; };
    std::string text = printable(id(0));
    for (std::size_t step = 1; step <= cycle.size(); ++step) {
      if (step < most_shown || step == cycle.size()) {
        text += " -> " + printable(id(cycle.size() - step));
      } else if (step == most_shown) {
        text += fmt::format(" -> ({} more)", cycle.size() - most_shown);
      }
    }
    flaws_.look_at(Part::task, cycle.front());
    flaws_.add("after", "the tasks form a cycle: " + text, id(1));
  }

  const Problem& problem_;
  const PlatformNames& names_;
  FlawList& flaws_;
  NameSet tasks_;
  std::vector<std::vector<int>> parents_;
  std::vector<std::size_t> last_child_; ///< Of each task, among those checked so far.
};

} // namespace

void check_workflow(const Problem& problem, const PlatformNames& names, FlawList& flaws) {
  WorkflowChecker(problem, names, flaws).run();
}

} // namespace tercet::validation
