#include "model/validation/platform.hpp"

#include "model/size_limits.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <set>

namespace tercet::validation {
namespace {

void check_levels(const Device& device, FlawList& flaws) {
  flaws.need_at_most("levels", device.levels.size(), size_limits::levels_per_device, "levels");
  NameSet ids;
  for (const Level& level : device.levels) {
    if (level.id.empty()) {
      flaws.add("levels", "a level's id cannot be empty");
    } else if (!ids.add(level.id)) {
      flaws.add("levels", "duplicate id: another level is named " + in_quotes(level.id), level.id);
    }
    FlawList own;
    own.need_divisor("speed", level.speed);
    own.need_amount("power", level.power);
    own.need_amount("failure_rate", level.failure_rate);
    for (const Flaw& flaw : own.take()) {
      flaws.add("levels", fmt::format("{} of {}: {}", flaw.key, in_quotes(level.id), flaw.cause),
                level.id);
    }
  }
}

void check_device(const Device& device, FlawList& flaws) {
  flaws.need_budget("memory", device.memory);
  flaws.need_budget("storage", device.storage);
  flaws.need_budget("energy", device.energy);
  flaws.need_divisor("speed", device.speed);
  flaws.need_amount("idle_power", device.idle_power);
  if (device.cores.empty()) {
    flaws.add("cores", "a device needs at least one core");
  }
  for (std::size_t core = 0; core < device.cores.size(); ++core) {
    if (core == 0 || device.cores[core] != device.cores[core - 1]) {
      flaws.need_amount("failure_rate", device.cores[core].failure_rate);
    }
  }
  check_levels(device, flaws);
}

void name_cores(const Device& device, const NameSet& devices, PlatformNames& names,
                FlawList& flaws) {
  for (int core = 0; core < std::ssize(device.cores); ++core) {
    const std::string name = core_name(device, core);
    names.places.add(name);
    if (const int other = devices.find(name); other >= 0) {
      flaws.look_at(Part::device, other);
      flaws.add("id", "is also the name of a core of " + in_quotes(device.id));
    }
  }
}

void name_groups(const Device& device, PlatformNames& names, FlawList& flaws) {
  std::set<std::string_view> groups;
  for (const Core& core : device.cores) {
    if (core.group.empty() || !groups.insert(core.group).second) {
      continue;
    }
    const std::string name = group_name(device, core.group);
    names.has_groups = true;
    names.devices_and_groups.add(name);
    if (!names.places.add(name)) {
      flaws.add("cores",
                fmt::format("the group {} needs another name, since {} is a device, a core or "
                            "another group",
                            in_quotes(core.group), in_quotes(name)),
                core.group);
    }
  }
  flaws.need_at_most("cores", groups.size(), size_limits::groups_per_device, "groups");
}

void check_links(const std::vector<Link>& links, const NameSet& devices, FlawList& flaws) {
  std::set<std::pair<std::string_view, std::string_view>> seen;
  std::set<std::string_view> media;
  for (std::size_t number = 0; number < links.size(); ++number) {
    const Link& link = links[number];
    flaws.look_at(Part::link, number);
    flaws.need_known("from", link.from, devices, "device");
    flaws.need_known("to", link.to, devices, "device");
    if (link.from == link.to) {
      flaws.add("", "a link must join two different devices");
    } else if (!seen.emplace(link.from, link.to).second) {
      flaws.add("", "duplicate link: these devices are already linked in this direction");
    }
    flaws.need_divisor("bandwidth", link.bandwidth);
    flaws.need_amount("send_energy", link.send_energy);
    flaws.need_amount("receive_energy", link.receive_energy);
    flaws.need_amount("latency", link.latency);
    flaws.need_amount("overrun", link.overrun);
    if (!link.medium.empty()) {
      media.insert(link.medium);
    }
  }
  flaws.look_at(Part::problem);
  flaws.need_at_most("links", media.size(), size_limits::media, "media");
}

} // namespace

PlatformNames check_platform(const Problem& problem, FlawList& flaws) {
  PlatformNames names;
  NameSet devices;
  for (std::size_t number = 0; number < problem.devices.size(); ++number) {
    const Device& device = problem.devices[number];
    flaws.look_at(Part::device, number);
    flaws.need_new_id(device.id, devices, "device");
    check_device(device, flaws);
  }
  names.places = names.devices_and_groups = devices;
  for (const Device& device : problem.devices) {
    name_cores(device, devices, names, flaws);
  }
  for (std::size_t number = 0; number < problem.devices.size(); ++number) {
    flaws.look_at(Part::device, number);
    name_groups(problem.devices[number], names, flaws);
  }
  check_links(problem.links, devices, flaws);
  return names;
}

} // namespace tercet::validation
