#include "model/core_names.hpp"

#include "model/validate.hpp"

#include <algorithm>

namespace tercet {

CoreNames::CoreNames(const std::vector<Device>& devices) {
  int core = 0;
  const auto add = [&](const std::string& name, Scope scope) {
    meanings_[name].scope = scope;
    meanings_[name].cores.push_back(core);
  };
  for (const Device& device : devices) {
    for (int number = 0; number < std::ssize(device.cores); ++number, ++core) {
      add(device.id, Scope::device);
      add(core_name(device, number), Scope::core);
      if (const std::string& group = device.cores[number].group; !group.empty()) {
        add(device.id + "." + group, Scope::group);
      }
    }
  }
}

void CoreNames::spread(const PerCore& given, double otherwise, std::vector<double>& by_core) const {
  const auto* single = std::get_if<double>(&given);
  std::ranges::fill(by_core, single != nullptr ? *single : otherwise);
  if (single != nullptr) {
    return;
  }
  // "cam" sorts before "cam.gpu" and "cam.2", so only the cores' own entries must be held back.
  std::vector<std::pair<int, double>> own_entries;
  for (const auto& [name, value] : std::get<1>(given)) {
    const Meaning& meaning = meanings_.at(name);
    for (const int core : meaning.cores) {
      if (meaning.scope == Scope::core) {
        own_entries.emplace_back(core, value);
      } else {
        by_core[core] = value;
      }
    }
  }
  for (const auto& [core, value] : own_entries) {
    by_core[core] = value;
  }
}

void CoreNames::keep_only(const std::vector<std::string>& names, double otherwise,
                          std::vector<double>& by_core) const {
  if (names.empty()) {
    return;
  }
  std::vector<double> kept(by_core.size(), otherwise);
  for (const std::string& name : names) {
    for (const int core : meanings_.at(name).cores) {
      kept[core] = by_core[core];
    }
  }
  by_core = std::move(kept);
}

} // namespace tercet
