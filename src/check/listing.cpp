#include "check/listing.hpp"

#include "model/names.hpp"
#include "model/tolerance.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

namespace tercet::checking {
namespace {

/// The names by which a task can speak of a core, from the narrowest to the widest.
using CoreAliases = std::vector<std::string>;

CoreAliases aliases_of(const Device& device, std::size_t core) {
  CoreAliases aliases{fmt::format("{}.{}", device.id, core + 1)};
  if (!device.cores[core].group.empty()) {
    aliases.push_back(device.id + "." + device.cores[core].group);
  }
  aliases.push_back(device.id);
  return aliases;
}

std::optional<double> amount_on(const PerCore& amounts, const CoreAliases& aliases) {
  if (const auto* single = std::get_if<double>(&amounts)) {
    return *single;
  }
  const auto& table = std::get<1>(amounts);
  for (const std::string& alias : aliases) {
    if (const auto entry = table.find(alias); entry != table.end()) {
      return entry->second;
    }
  }
  return std::nullopt;
}

/// Why the core cannot run the task; empty if it can.
std::string obstacle(const Task& task, const Device& device, const CoreAliases& aliases) {
  if (!task.needs.empty() && std::ranges::count(device.capabilities, task.needs) == 0) {
    return "it needs capability " + in_quotes(task.needs);
  }
  if (!task.only_on.empty() &&
      std::ranges::find_first_of(task.only_on, aliases) == task.only_on.end()) {
    std::vector<std::string> places(task.only_on.size());
    std::ranges::transform(task.only_on, places.begin(), in_quotes);
    return "it may run only on " + join_words(places, "or");
  }
  return amount_on(task.time, aliases).value_or(unlimited) == unlimited
             ? "it needs a time for the core"
             : "";
}

std::optional<int> find_level(Listing& listing, const ScheduledCopy& stated, const Device& device) {
  const auto found = std::ranges::find(device.levels, stated.level, &Level::id);
  if (found != device.levels.end() || (device.levels.empty() && stated.level.empty())) {
    return static_cast<int>(found - device.levels.begin());
  }
  std::vector<std::string> known(device.levels.size());
  std::ranges::transform(device.levels, known.begin(),
                         [](const Level& level) { return in_quotes(level.id); });
  listing.report(
      Rule::level,
      fmt::format("{} has {}, but {} {}", copy_name(stated.task, stated.copy),
                  stated.level.empty() ? "no level" : "level " + in_quotes(stated.level),
                  in_quotes(device.id),
                  known.empty() ? "has no levels" : "runs at " + join_words(known, "or")));
  return std::nullopt;
}

void add_costs(const Model& model, const CoreAliases& aliases, Listed& copy) {
  const Task& task = model.task(copy.task);
  const Device& device = model.device(copy.device);
  const Core& core = device.cores[copy.core - model.first_core(copy.device)];
  const Level level = device.levels.empty() ? Level{} : device.levels[copy.level];
  const double speed = std::holds_alternative<double>(task.time) ? device.speed : 1;
  copy.length = amount_on(task.time, aliases).value_or(0) / speed / level.speed;
  copy.finish = copy.start + copy.length;
  copy.energy = amount_on(task.power, aliases).value_or(0) * level.power * copy.length;
  copy.log_reliability = -core.failure_rate * level.failure_rate * copy.length;
}

void list_copy(Listing& listing, const ScheduledCopy& stated, int task, int core,
               const CoreAliases& aliases) {
  const Model& model = listing.model;
  Listed copy{task, stated.copy, core, model.device_of(core), stated.start};
  const Device& device = model.device(copy.device);
  const auto report = [&](const std::string& fault) {
    listing.report(Rule::placement, fmt::format("{} {}", listing.name(copy), fault));
  };
  if (!stated.device.empty() && stated.device != device.id) {
    report(fmt::format("is on core {}, which is not a core of device {}", in_quotes(stated.core),
                       in_quotes(stated.device)));
  }
  if (const std::string why = obstacle(model.task(task), device, aliases); !why.empty()) {
    report(fmt::format("cannot run on {}: {}", in_quotes(stated.core), why));
    return;
  }
  if (!std::isfinite(stated.start)) {
    report("has no finite start");
    return;
  }
  const std::optional<int> level = find_level(listing, stated, device);
  if (!level) {
    return;
  }
  copy.level = *level;
  add_costs(model, aliases, copy);
  if (listing.is_timed && !is_same_finish(stated.finish, copy.start, copy.finish)) {
    report(fmt::format("takes {} on {}{}, but is listed from {} to {}",
                       format_time(copy.length, digits), in_quotes(stated.core),
                       stated.level.empty() ? "" : " at level " + in_quotes(stated.level),
                       format_time(stated.start, digits), format_time(stated.finish, digits)));
  }
  listing.copies[task].push_back(copy);
}

} // namespace

const Listed* Listing::find(int task, Copy copy) const {
  const auto found = std::ranges::find(copies[task], copy, &Listed::copy);
  return found == copies[task].end() ? nullptr : &*found;
}

const Listed* Listing::find(std::string_view task, Copy copy) const {
  const auto number = task_numbers.find(task);
  return number == task_numbers.end() ? nullptr : find(number->second, copy);
}

std::string Listing::name(const Listed& copy) const {
  return copy_name(model.task(copy.task).id, copy.copy);
}

std::string Listing::device_name(int device) const { return in_quotes(model.device(device).id); }

std::string copy_name(std::string_view task, Copy copy) {
  return (copy == Copy::replica ? "the replica of " : "") + in_quotes(task);
}

bool is_same_finish(double stated, double start, double finish) {
  return std::abs(stated - finish) <= limit_tolerance * (std::abs(start) + std::abs(finish));
}

std::string time_beside(double time, double other) {
  constexpr int all_digits = 16;
  const bool look_alike = format_time(time, digits) == format_time(other, digits);
  return format_time(time, look_alike && time != other ? all_digits : digits);
}

Listing list_copies(const Model& model, const Result& result) {
  Listing listing{
      model, std::vector<std::vector<Listed>>(model.task_count()), {}, {}, result.is_timed};
  listing.task_numbers.reserve(model.task_count());
  for (int task = 0; task < model.task_count(); ++task) {
    listing.task_numbers.emplace(model.task(task).id, task);
  }
  std::vector<CoreAliases> aliases;
  std::unordered_map<std::string, int> cores;
  for (const Device& device : model.problem().devices) {
    for (std::size_t core = 0; core < device.cores.size(); ++core) {
      aliases.push_back(aliases_of(device, core));
      cores.emplace(aliases.back().front(), aliases.size() - 1);
    }
  }
  std::vector<std::array<int, 2>> counts(model.task_count());
  for (const ScheduledCopy& stated : result.schedule) {
    const auto task = listing.task_numbers.find(stated.task);
    const auto core = cores.find(stated.core);
    if (task == listing.task_numbers.end()) {
      listing.report(Rule::placement, "the problem has no task " + in_quotes(stated.task));
    } else if (++counts[task->second][static_cast<int>(stated.copy)] > 1) {
      listing.report(Rule::duplication, fmt::format("{} has more than one {}",
                                                    in_quotes(stated.task), name_of(stated.copy)));
    } else if (core == cores.end()) {
      listing.report(Rule::placement, fmt::format("{} is on the unknown core {}",
                                                  in_quotes(stated.task), in_quotes(stated.core)));
    } else {
      list_copy(listing, stated, task->second, core->second, aliases[core->second]);
    }
  }
  for (int task = 0; task < model.task_count(); ++task) {
    if (counts[task][static_cast<int>(Copy::primary)] == 0) {
      listing.report(Rule::duplication, in_quotes(model.task(task).id) + " has no primary");
    }
  }
  return listing;
}

} // namespace tercet::checking
