#include "sweep/setting.hpp"

#include "io/document/suggestions.hpp"
#include "io/problem/keys.hpp"
#include "io/text/option_text.hpp"
#include "model/wording.hpp"
#include "solve/control.hpp"
#include "sweep/change.hpp"

#include <tercet/error.hpp>

#include <fmt/core.h>

namespace tercet::sweep {
namespace {

constexpr auto other_setting_keys =
    io::keys::list("rates", "method", "duplication", "normalize", "time_limit", "gap", "send_once",
                   "devices.ID.KEY", "links.ID.ID.KEY", "tasks.ID.KEY");

void make_change(const Change& change, Problem& problem) {
  bool found = false;
  const auto is_named = [&](const auto& item) {
    const bool named = change.names(item);
    found = found || named;
    return named;
  };
  std::string_view lack;
  switch (change.part) {
  case Change::Part::problem:
    parse_option(change.value, problem.send_once);
    return;
  case Change::Part::devices:
    lack = "the platform has no device";
    for (Device& device : problem.devices) {
      if (is_named(device.id)) {
        change.make(device, problem.tasks);
      }
    }
    break;
  case Change::Part::links:
    lack = "the platform has no link";
    for (Link& link : problem.links) {
      if (is_named(link)) {
        change.make(link);
      }
    }
    break;
  case Change::Part::tasks:
    lack = "the problem has no task";
    for (Task& task : problem.tasks) {
      if (is_named(task.id)) {
        change.make(task);
      }
    }
  }
  if (!found) {
    throw InputError(fmt::format("{} {}", lack, in_quotes(change.subject)));
  }
}

/// Tries the value on a problem that has one of everything.
void vet_change(Change change) {
  Problem problem{.devices = {{.cores = {{.group = change.entry}}}},
                  .links = {{}},
                  .tasks = {{.after = {{"", 0.0}}, .deadline = 0}}};
  change.subject = "*";
  make_change(change, problem);
}

/// "+2" may be 2 or 2 more, and not all that can vary can be scaled.
void refuse_unclear_change(const Setting& setting) {
  const std::string& value = setting.value;
  const bool is_name = setting.key.ends_with(".only_on") || setting.key.ends_with(".medium");
  if (is_name || (setting.changes_problem() && Change(setting).scales())) {
    return;
  }
  const bool is_late_by = setting.key.ends_with("overrun") && value.ends_with('%');
  if ((value.starts_with('+') || io::is_relative(value)) && !is_late_by) {
    const bool can_scale = setting.changes_problem() && Change({setting.key, "x1"}).scales();
    throw InputError(fmt::format("{} looks like a change; give the value itself{}",
                                 in_quotes(value),
                                 can_scale ? ", or a factor such as +10% or x2" : ""));
  }
}

} // namespace

void vet(const Setting& setting) {
  refuse_unclear_change(setting);
  if (setting.changes_problem()) {
    vet_change(Change(setting));
  } else if (SolveOptions options;
             setting.key != "threads" && set_option(options, setting.key, setting.value)) {
    const Control checks_its_options(options);
  } else {
    std::vector<std::string_view> known(io::keys::limits.begin(), io::keys::limits.end());
    known.insert(known.end(), other_setting_keys.begin(), other_setting_keys.end());
    throw InputError("unknown key " + in_quotes(setting.key) +
                     io::suggest_word(setting.key, known, "expected"));
  }
}

void apply(const Setting& setting, Problem& problem, SolveOptions& options) {
  if (setting.changes_problem()) {
    naming_option(setting.key, [&] { make_change(Change(setting), problem); });
  } else {
    set_option(options, setting.key, setting.value);
  }
}

} // namespace tercet::sweep
