#pragma once

#include <tercet/options.hpp>
#include <tercet/problem.hpp>

#include <string>

namespace tercet::sweep {

/// One value of a sweep file. The key is an option of `solve` ("time_limit"), or a value of the
/// problem: "send_once", "devices.ID.KEY", "tasks.ID.KEY", "links.ID.ID.KEY" for both ways,
/// "links.ID>ID.KEY" for one way, or "links.MEDIUM.KEY". "*" is any id.
struct Setting {
  std::string key;
  std::string value;

  [[nodiscard]] bool changes_problem() const {
    return key == "send_once" || key.starts_with("devices.") || key.starts_with("links.") ||
           key.starts_with("tasks.");
  }
};

/// Throws InputError if the setting is wrong whatever the problem.
void vet(const Setting& setting);

/// Throws InputError if the problem has no such device, link or task.
void apply(const Setting& setting, Problem& problem, SolveOptions& options);

} // namespace tercet::sweep
