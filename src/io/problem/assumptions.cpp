#include "io/problem/assumptions.hpp"

#include "io/import/draft.hpp"
#include "io/text/units.hpp"
#include "model/size_limits.hpp"
#include "model/validate.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace tercet::io {
namespace {

Node all_links(const Node& devices, const Node& link) {
  Node links = Node::list();
  std::vector<std::string_view> ids;
  for (const Node& device : devices.items()) {
    const std::string_view id = device["id"].text();
    if (!id.empty() && std::ranges::find(ids, id) == ids.end()) { // Reading reports the others.
      for (const std::string_view other : ids) {
        links.add(link).set("between", Node::list({other, id}));
      }
      ids.push_back(id);
    }
  }
  return links;
}

/// Gives `file.link` its bandwidth, and says where that came from.
std::string complete_link(Imported& file, const LoadOptions& options) {
  const Node stated = file.link["bandwidth"];
  const double usual = file.data_is_time ? 1 : default_bandwidth;
  const double bandwidth = options.bandwidth.value_or(
      stated.is_null() ? usual : read_quantity(stated.text(), Quantity::bandwidth).value);
  std::erase_if(file.link.items(), [](const Node& item) { return item.key() == "bandwidth"; });
  file.link.set("bandwidth", bandwidth).set_line(stated.line());
  const std::string_view medium = file.link["medium"].text();
  const std::string linked =
      medium.empty() ? "all linked" : "all linked by the shared bus " + in_quotes(medium);
  if (options.bandwidth || !file.data_is_time) {
    return fmt::format("{} at {}{}", linked, exact_quantity(bandwidth, Quantity::bandwidth),
                       options.bandwidth ? "" : "; --bandwidth changes that");
  }
  return linked + ", so that transfers take the times in the file";
}

/// A device that can run the task, though its table of powers has no entry for it.
const Device* device_without_power(const Problem& problem, const Task& task) {
  const auto* const powers = std::get_if<1>(&task.power);
  const auto* const times = std::get_if<1>(&task.time);
  for (const Device& device : problem.devices) {
    if (powers == nullptr || powers->contains(device.id) ||
        (!task.needs.empty() && std::ranges::count(device.capabilities, task.needs) == 0)) {
      continue;
    }
    for (int core = 0; core < std::ssize(device.cores); ++core) {
      const std::array names{device.id, group_name(device, device.cores[core].group),
                             core_name(device, core)};
      const auto is_in = [&](const auto& table) {
        return std::ranges::any_of(names, [&](const auto& name) { return table.contains(name); });
      };
      if (!is_in(*powers) && (times == nullptr || is_in(*times)) &&
          (task.only_on.empty() ||
           std::ranges::find_first_of(task.only_on, names) != task.only_on.end())) {
        return &device;
      }
    }
  }
  return nullptr;
}

} // namespace

Node identical_devices(int count, const Node& device) {
  Node devices = Node::list();
  for (int number = 1; number <= count; ++number) {
    devices.add(device).set("id", fmt::format("p{}", number));
  }
  return devices;
}

void complete_platform(Imported& file, bool is_imported, const LoadOptions& options,
                       Findings& findings) {
  Node& root = file.root;
  const std::optional<int> processors = options.processors ? options.processors : file.processors;
  const bool has_devices = !root["devices"].items().empty();
  if ((options.processors && has_devices) || (options.platform && is_imported && has_devices) ||
      (file.processors && (options.platform || processors != file.processors))) {
    findings.note(fmt::format("{} replaces the file's own platform",
                              options.platform ? "--platform" : "--processors"));
  }
  if (file.data_is_time && (options.platform || options.bandwidth)) {
    findings.note("since bandwidths are given, any transfer times are read as sizes in bytes");
  }
  if (options.platform || !root.is_table()) {
    return;
  }
  if (processors) {
    std::erase_if(root.items(), [](const Node& item) {
      return item.key() == "devices" || item.key() == "links";
    });
    root.set("devices", identical_devices(*processors, file.device));
  } else if (options.bandwidth && root.find("links") != nullptr) {
    findings.fail(root["links"].line(), "--bandwidth is for a file with no links of its own");
  } else if (root.find("links") != nullptr || (!is_imported && !options.bandwidth)) {
    return;
  }
  const std::size_t count = root["devices"].items().size();
  const std::string links = complete_link(file, options);
  if (count > 1) {
    findings.fail_if_above(count, size_limits::devices, "devices", root["devices"].line());
    findings.note(processors
                      ? fmt::format("assumed {} identical devices of one core, {}", count, links)
                      : fmt::format("assumed that the {} devices are {}", count, links));
    root.set("links", all_links(root["devices"], file.link));
  }
}

Weights assume_weights(const Problem& problem, Findings& findings) {
  const bool has_energy =
      std::ranges::any_of(problem.tasks,
                          [](const Task& task) {
                            const double* power = std::get_if<double>(&task.power);
                            return power == nullptr || *power != 0;
                          }) ||
      std::ranges::any_of(problem.devices,
                          [](const Device& device) { return device.idle_power != 0; });
  const bool has_failures = std::ranges::any_of(problem.devices, [](const Device& device) {
    return std::ranges::count(device.cores, 0.0, &Core::failure_rate) != std::ssize(device.cores);
  });
  if (!has_energy && !has_failures) {
    findings.note("with no power or failure data, only latency is weighted");
  } else if (!has_energy || !has_failures) {
    findings.note(has_energy ? "with no failure rates, only latency and energy are weighted"
                             : "with no power data, only latency and reliability are weighted");
  }
  return {1, has_energy ? 1.0 : 0.0, has_failures ? 1.0 : 0.0};
}

void warn_of_missing_power(const Problem& problem, const Node& tasks, Findings& findings) {
  std::vector<std::string> without;
  std::vector<std::string> partly_without;
  std::string example;
  for (std::size_t number = 0; number < problem.tasks.size(); ++number) {
    const Task& task = problem.tasks[number];
    if (tasks.items()[number]["power"].is_null()) {
      without.push_back(task.id);
    } else if (const Device* const device = device_without_power(problem, task)) {
      example = example.empty() ? device->id : example;
      partly_without.push_back(task.id);
    }
  }
  const auto warn = [&](const std::vector<std::string>& ids, std::string_view where) {
    if (!ids.empty()) {
      findings.note(fmt::format("energy is weighted, but {} {} no power{}, which counts as 0 W",
                                ids.size() == problem.tasks.size() && ids.size() > 1 ? "the tasks"
                                                                                     : some_of(ids),
                                ids.size() == 1 ? "has" : "have", where));
    }
  };
  warn(without, "");
  warn(partly_without,
       (partly_without.size() == 1 ? " on " : " on some devices, such as ") + in_quotes(example));
}

} // namespace tercet::io
