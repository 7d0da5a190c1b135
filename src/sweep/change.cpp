#include "sweep/change.hpp"

#include "io/document/suggestions.hpp"
#include "io/problem/keys.hpp"
#include "io/text/option_text.hpp"
#include "io/text/strings.hpp"
#include "model/wording.hpp"
#include "sweep/core_count.hpp"

#include <tercet/error.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

namespace tercet::sweep {
namespace {

using io::Quantity;

constexpr auto device_fields = io::keys::list("memory", "storage", "energy", "speed",
                                              "failure_rate", "cores", "idle_power", "fixed_level");
constexpr auto level_fields = io::keys::list("speed", "power", "failure_rate");
constexpr auto link_fields =
    io::keys::list("bandwidth", "latency", "send_energy", "receive_energy", "overrun", "medium");
constexpr auto task_fields =
    io::keys::list("time", "power", "memory", "storage", "output", "data", "min_reliability",
                   "release", "deadline", "overrun", "only_on");

constexpr std::string_view levels_infix = ".levels.";

Quantity quantity_of_field(std::string_view field) {
  static constexpr auto fields = std::to_array<std::pair<Quantity, std::string_view>>({
      {Quantity::time, "time latency release deadline time_limit"},
      {Quantity::size, "memory storage output data"},
      {Quantity::power, "power idle_power"},
      {Quantity::energy, "energy max_energy"},
      {Quantity::energy_per_byte, "send_energy receive_energy"},
      {Quantity::bandwidth, "bandwidth"},
      {Quantity::rate, "failure_rate"},
      {Quantity::factor, "speed"},
      {Quantity::probability, "min_reliability"},
      {Quantity::share, "overrun"},
      {Quantity::period, "period"},
  });
  for (const auto& [kind, names] : fields) {
    if (std::ranges::count(io::split_words(names, names.size()), field) > 0) {
      return kind;
    }
  }
  return Quantity::number;
}

/// Whether the subject is the two ids, or "*" for either, with the separator between them.
bool joins_ids(std::string_view subject, std::string_view first, char separator,
               std::string_view second) {
  for (std::size_t at = subject.find(separator); at != std::string_view::npos;
       at = subject.find(separator, at + 1)) {
    const std::string_view left = subject.substr(0, at);
    const std::string_view right = subject.substr(at + 1);
    if ((left == first || left == "*") && (right == second || right == "*")) {
      return true;
    }
  }
  return false;
}

void set_cores(const Change& change, Device& device, std::vector<Task>& tasks) {
  int count = 0;
  parse_option(change.value, count);
  if (change.entry.empty() || std::ranges::count(device.cores, change.entry, &Core::group) > 0) {
    set_core_count(device, change.entry, count, tasks);
  } else if (change.subject != "*") {
    throw InputError(
        fmt::format("{} has no group {}", in_quotes(device.id), in_quotes(change.entry)));
  }
}

void set_level_factor(const Change& change, Device& device) {
  const double factor = io::parse_quantity(change.value, Quantity::factor);
  const auto level = std::ranges::find(device.levels, change.entry, &Level::id);
  if (level == device.levels.end()) {
    if (change.subject != "*") {
      throw InputError(
          fmt::format("{} has no level {}", in_quotes(device.id), in_quotes(change.entry)));
    }
  } else if (change.field == "failure_rate") {
    level->failure_rate = factor;
  } else {
    (change.field == "speed" ? level->speed : level->power) = factor;
  }
}

void set_per_core(const Change& change, const Task& task, PerCore& given) {
  auto* const entries = std::get_if<1>(&given);
  if (!change.entry.empty()) {
    if (entries != nullptr && entries->contains(change.entry)) {
      change.set(entries->at(change.entry));
    } else if (change.subject != "*") {
      throw InputError(fmt::format("the {} of {} has no entry for {}", change.field,
                                   in_quotes(task.id), in_quotes(change.entry)));
    }
  } else if (entries == nullptr) {
    change.set(std::get<double>(given));
  } else if (change.scales() || entries->size() == 1) {
    for (auto& [place, value] : *entries) {
      change.set(value);
    }
  } else {
    throw InputError(fmt::format("the {0} of {1} is a table; give a percentage of it, such as 80%, "
                                 "or name an entry, as in tasks.ID.{0}.DEVICE",
                                 change.field, in_quotes(task.id)));
  }
}

void set_incoming_data(const Change& change, Task& task) {
  for (Dependency& arc : task.after) {
    if (arc.data || !change.scales()) {
      change.set(arc.data.emplace(arc.data.value_or(0)));
    }
  }
}

} // namespace

Change::Change(const Setting& setting) : value(setting.value) {
  std::string key = setting.key;
  if (key == "send_once") {
    part = Part::problem;
    field = key;
    return;
  }
  io::Words known = device_fields;
  std::vector<std::string_view> tables{".cores."};
  if (key.starts_with("links.")) {
    part = Part::links;
    known = link_fields;
    tables.clear();
  } else if (key.starts_with("tasks.")) {
    part = Part::tasks;
    known = task_fields;
    tables = {".time.", ".power."};
  } else if (const std::size_t at = key.rfind(levels_infix);
             at != std::string::npos && at > key.find('.') &&
             key.rfind('.') > at + levels_infix.size()) {
    is_of_level = true;
    known = level_fields;
    tables.clear();
    const std::size_t first = at + levels_infix.size();
    entry = key.substr(first, key.rfind('.') - first);
    key.erase(at, key.rfind('.') - at);
  }
  const auto ends_with_field = [&] {
    return std::ranges::count(known, key.substr(key.rfind('.') + 1)) > 0;
  };
  for (const std::string_view table : tables) {
    if (const std::size_t at = key.rfind(table); at != std::string::npos && !ends_with_field()) {
      entry = key.substr(at + table.size());
      key.resize(at + table.size() - 1);
    }
  }
  const std::size_t start = key.find('.') + 1;
  const std::size_t end = key.rfind('.');
  if (end <= start) {
    throw InputError("expected a key such as devices.hub.cores, links.cam.hub.bandwidth or "
                     "tasks.detect.time");
  }
  subject = key.substr(start, end - start);
  field = key.substr(end + 1);
  if (!ends_with_field()) {
    const std::string hint = io::suggest_key(field, known);
    throw InputError(
        "unknown key " + in_quotes(field) +
        (hint.find('?') != std::string::npos ? hint : io::suggest_word(field, known, "expected")));
  }
}

bool Change::names(const Link& link) const {
  return subject == "*" || joins_ids(subject, link.from, '>', link.to) ||
         joins_ids(subject, link.from, '.', link.to) ||
         joins_ids(subject, link.to, '.', link.from) || subject == link.medium;
}

Quantity Change::quantity() const {
  return is_of_level ? Quantity::factor : quantity_of_field(field);
}

bool Change::scales() const {
  const Quantity kind = quantity();
  // For these, a percentage is the value itself.
  const bool is_fraction = is_of_level || kind == Quantity::probability || kind == Quantity::share;
  return !is_fraction && kind != Quantity::number &&
         (value.ends_with('%') || io::is_relative(value));
}

void Change::set(double& amount) const {
  amount = scales() ? amount * io::parse_quantity(value, Quantity::factor)
                    : io::parse_quantity(value, quantity());
}

void Change::make(Device& device, std::vector<Task>& tasks) const {
  if (is_of_level) {
    set_level_factor(*this, device);
  } else if (field == "fixed_level") {
    parse_option(value, device.fixed_level);
  } else if (field == "memory" || field == "storage") {
    set(field == "memory" ? device.memory : device.storage);
  } else if (field == "energy" || field == "idle_power") {
    set(field == "energy" ? device.energy : device.idle_power);
  } else if (field == "speed") {
    set(device.speed);
  } else if (field == "failure_rate") {
    for (Core& core : device.cores) {
      set(core.failure_rate);
    }
  } else {
    set_cores(*this, device, tasks);
  }
}

void Change::make(Link& link) const {
  if (field == "bandwidth" || field == "latency") {
    set(field == "bandwidth" ? link.bandwidth : link.latency);
  } else if (field == "medium") {
    link.medium = value == "none" ? "" : value;
  } else if (field == "overrun") {
    set(link.overrun);
  } else {
    set(field == "send_energy" ? link.send_energy : link.receive_energy);
  }
}

void Change::make(Task& task) const {
  if (field == "time" || field == "power") {
    set_per_core(*this, task, field == "time" ? task.time : task.power);
  } else if (field == "memory" || field == "storage") {
    set(field == "memory" ? task.memory : task.storage);
  } else if (field == "output" || field == "release") {
    set(field == "output" ? task.output : task.release);
  } else if (field == "data") {
    set_incoming_data(*this, task);
  } else if (field == "only_on") {
    task.only_on.assign(value == "any" ? 0 : 1, value);
  } else if (field != "deadline") {
    set(field == "overrun" ? task.overrun : task.min_reliability);
  } else if (task.deadline || !scales()) {
    set(task.deadline.emplace(task.deadline.value_or(0)));
  }
}

Quantity quantity_of(const std::string& key) {
  const Setting setting{key};
  return setting.changes_problem() ? Change(setting).quantity() : quantity_of_field(key);
}

} // namespace tercet::sweep
