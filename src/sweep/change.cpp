#include "sweep/change.hpp"

#include "io/document/suggestions.hpp"
#include "io/problem/keys.hpp"
#include "io/text/option_text.hpp"
#include "io/text/units.hpp"
#include "model/wording.hpp"
#include "sweep/core_count.hpp"

#include <tercet/error.hpp>

#include <fmt/core.h>

#include <algorithm>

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

bool is_percentage(const std::string& text) { return text.ends_with('%'); }

/// An amount, or a percentage of the one that the problem states.
double amount_or_scaled(const std::string& text, Quantity kind, double stated) {
  return is_percentage(text) ? stated * io::parse_quantity(text, Quantity::factor)
                             : io::parse_quantity(text, kind);
}

void set_per_core(const Change& change, const Task& task, PerCore& given, Quantity kind) {
  const auto set = [&](double& value) { value = amount_or_scaled(change.value, kind, value); };
  auto* const entries = std::get_if<1>(&given);
  if (!change.entry.empty()) {
    if (entries != nullptr && entries->contains(change.entry)) {
      set(entries->at(change.entry));
    } else if (change.subject != "*") {
      throw InputError(fmt::format("the {} of {} has no entry for {}", change.field,
                                   in_quotes(task.id), in_quotes(change.entry)));
    }
  } else if (entries == nullptr) {
    set(std::get<double>(given));
  } else if (is_percentage(change.value) || entries->size() == 1) {
    for (auto& [place, value] : *entries) {
      set(value);
    }
  } else {
    throw InputError(fmt::format("the {0} of {1} is a table; give a percentage of it, such as 80%, "
                                 "or name an entry, as in tasks.ID.{0}.DEVICE",
                                 change.field, in_quotes(task.id)));
  }
}

void set_incoming_data(Task& task, const std::string& text) {
  for (Dependency& arc : task.after) {
    if (arc.data || !is_percentage(text)) {
      arc.data = amount_or_scaled(text, Quantity::size, arc.data.value_or(0));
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

void Change::make(Device& device, std::vector<Task>& tasks) const {
  if (is_of_level) {
    set_level_factor(*this, device);
  } else if (field == "fixed_level") {
    parse_option(value, device.fixed_level);
  } else if (field == "memory" || field == "storage") {
    (field == "memory" ? device.memory : device.storage) =
        io::parse_quantity(value, Quantity::size);
  } else if (field == "energy") {
    device.energy = io::parse_quantity(value, Quantity::energy);
  } else if (field == "speed") {
    device.speed = io::parse_quantity(value, Quantity::number);
  } else if (field == "idle_power") {
    device.idle_power = io::parse_quantity(value, Quantity::power);
  } else if (field == "failure_rate") {
    const double rate = io::parse_quantity(value, Quantity::rate);
    for (Core& core : device.cores) {
      core.failure_rate = rate;
    }
  } else {
    set_cores(*this, device, tasks);
  }
}

void Change::make(Link& link) const {
  if (field == "bandwidth") {
    link.bandwidth = io::parse_quantity(value, Quantity::bandwidth);
  } else if (field == "latency") {
    link.latency = io::parse_quantity(value, Quantity::time);
  } else if (field == "medium") {
    link.medium = value == "none" ? "" : value;
  } else if (field == "overrun") {
    link.overrun = io::parse_quantity(value, Quantity::share);
  } else {
    (field == "send_energy" ? link.send_energy : link.receive_energy) =
        io::parse_quantity(value, Quantity::energy_per_byte);
  }
}

void Change::make(Task& task) const {
  if (field == "time") {
    set_per_core(*this, task, task.time, Quantity::time);
  } else if (field == "power") {
    set_per_core(*this, task, task.power, Quantity::power);
  } else if (field == "memory" || field == "storage") {
    double& size = field == "memory" ? task.memory : task.storage;
    size = amount_or_scaled(value, Quantity::size, size);
  } else if (field == "output") {
    task.output = amount_or_scaled(value, Quantity::size, task.output);
  } else if (field == "data") {
    set_incoming_data(task, value);
  } else if (field == "min_reliability") {
    task.min_reliability = io::parse_quantity(value, Quantity::probability);
  } else if (field == "only_on") {
    task.only_on.assign(value == "any" ? 0 : 1, value);
  } else if (field == "release") {
    task.release = io::parse_quantity(value, Quantity::time);
  } else if (field == "deadline") {
    task.deadline = io::parse_quantity(value, Quantity::time);
  } else {
    task.overrun = io::parse_quantity(value, Quantity::share);
  }
}

} // namespace tercet::sweep
