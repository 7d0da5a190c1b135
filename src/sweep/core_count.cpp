#include "sweep/core_count.hpp"

#include "model/size_limits.hpp"
#include "model/validate.hpp"
#include "model/wording.hpp"

#include <tercet/error.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <utility>

namespace tercet::sweep {
namespace {

/// The names that stand in for each old core, and none for a core or a group that is gone.
using Heirs = std::map<std::string, std::vector<std::string>>;

/// For each new core, the old one that it is or copies.
std::vector<int> origins_of_cores(const Device& device, const std::string& group, int count) {
  const auto is_counted = [&](const Core& core) { return group.empty() || core.group == group; };
  const auto before = std::ranges::count_if(device.cores, is_counted);
  std::vector<int> origins;
  int seen = 0;
  for (int core = 0; core < static_cast<int>(device.cores.size()); ++core) {
    if (!is_counted(device.cores[core])) {
      origins.push_back(core);
    } else if (++seen <= count) {
      origins.insert(origins.end(), seen == before ? 1 + count - seen : 1, core);
    }
  }
  return origins;
}

template <class Value> void hand_down(const Heirs& heirs, std::map<std::string, Value>* entries) {
  if (entries == nullptr) {
    return;
  }
  for (const auto& [name, value] : std::exchange(*entries, {})) {
    const auto found = heirs.find(name);
    for (const std::string& heir : found == heirs.end() ? std::vector{name} : found->second) {
      entries->emplace(heir, value);
    }
  }
}

void hand_down(const Heirs& heirs, Task& task) {
  hand_down(heirs, std::get_if<1>(&task.time));
  hand_down(heirs, std::get_if<1>(&task.power));
  hand_down(heirs, std::get_if<1>(&task.command));
  std::vector<std::string> places;
  for (const std::string& name : task.only_on) {
    const auto found = heirs.find(name);
    std::ranges::copy(found == heirs.end() ? std::vector{name} : found->second,
                      std::back_inserter(places));
  }
  if (places.empty() && !task.only_on.empty()) { // An empty list would allow every device.
    throw InputError(fmt::format("no core is left in the only_on of task {}", in_quotes(task.id)));
  }
  task.only_on = std::move(places);
}

} // namespace

void set_core_count(Device& device, const std::string& group, int count, std::vector<Task>& tasks) {
  const int least = group.empty() ? 1 : 0;
  if (count < least || count > static_cast<int>(size_limits::cores)) {
    throw InputError(fmt::format("a {} has from {} to {} cores", group.empty() ? "device" : "group",
                                 least, size_limits::cores));
  }
  Heirs heirs;
  for (int core = 0; core < static_cast<int>(device.cores.size()); ++core) {
    heirs[core_name(device, core)] = {};
    if (!device.cores[core].group.empty()) {
      heirs[group_name(device, device.cores[core].group)] = {};
    }
  }
  std::vector<Core> cores;
  for (const int origin : origins_of_cores(device, group, count)) {
    heirs[core_name(device, origin)].push_back(core_name(device, static_cast<int>(cores.size())));
    cores.push_back(device.cores[origin]);
    heirs.erase(group_name(device, cores.back().group));
  }
  for (Task& task : tasks) {
    hand_down(heirs, task);
  }
  device.cores = std::move(cores);
}

} // namespace tercet::sweep
