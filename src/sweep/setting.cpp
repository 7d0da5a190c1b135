#include "sweep/setting.hpp"

#include "io/document/fields.hpp"
#include "io/text/option_text.hpp"
#include "io/text/units.hpp"
#include "model/size_limits.hpp"
#include "model/validate.hpp"
#include "model/wording.hpp"
#include "solve/control.hpp"

#include <tercet/error.hpp>

#include <fmt/core.h>

#include <array>

namespace tercet::sweep {
namespace {

using io::Quantity;

constexpr auto option_keys =
    std::to_array<std::string_view>({"deadline", "max_energy", "min_reliability", "method",
                                     "duplication", "normalize", "time_limit", "gap"});
constexpr auto device_keys = std::to_array<std::string_view>(
    {"memory", "storage", "energy", "speed", "failure_rate", "cores"});
constexpr auto link_keys =
    std::to_array<std::string_view>({"bandwidth", "send_energy", "receive_energy"});

/// "devices.h1.cores" has the subject "h1" and the field "cores". An id may itself hold dots.
struct PlatformKey {
  std::string subject;
  std::string field;

  explicit PlatformKey(const std::string& key) {
    const std::size_t start = key.find('.') + 1;
    const std::size_t end = key.rfind('.');
    if (end <= start) {
      throw InputError("expected a key such as devices.hub.cores or links.cam.hub.bandwidth");
    }
    subject = key.substr(start, end - start);
    field = key.substr(end + 1);
  }
};

[[noreturn]] void reject_key(std::string_view key, io::Words known) {
  throw InputError("unknown key " + in_quotes(key) + io::suggest_word(key, known, "expected"));
}

/// Added cores are copies of the last one, with its entries for time and power.
void set_core_count(Device& device, std::vector<Task>& tasks, const std::string& text) {
  int count = 0;
  parse_option(text, count);
  if (count < 1 || count > static_cast<int>(size_limits::cores)) {
    throw InputError(fmt::format("a device has from 1 to {} cores", size_limits::cores));
  }
  const int before = static_cast<int>(device.cores.size());
  for (Task& task : tasks) {
    for (PerCore* values : {&task.time, &task.power}) {
      auto* entries = std::get_if<1>(values);
      if (entries == nullptr) {
        continue;
      }
      const auto last = entries->find(core_name(device, before - 1));
      for (int core = before; core < count && last != entries->end(); ++core) {
        entries->emplace(core_name(device, core), last->second);
      }
      for (int core = count; core < before; ++core) {
        entries->erase(core_name(device, core));
      }
    }
  }
  device.cores.resize(count, Core(device.cores.back()));
}

void set_device_field(Device& device, std::vector<Task>& tasks, const std::string& field,
                      const std::string& text) {
  if (field == "memory" || field == "storage") {
    (field == "memory" ? device.memory : device.storage) = io::parse_quantity(text, Quantity::size);
  } else if (field == "energy") {
    device.energy = io::parse_quantity(text, Quantity::energy);
  } else if (field == "speed") {
    device.speed = io::parse_quantity(text, Quantity::number);
  } else if (field == "failure_rate") {
    device.cores.assign(device.cores.size(), {io::parse_quantity(text, Quantity::rate)});
  } else if (field == "cores") {
    set_core_count(device, tasks, text);
  } else {
    reject_key(field, device_keys);
  }
}

void set_link_field(Link& link, const std::string& field, const std::string& text) {
  if (field == "bandwidth") {
    link.bandwidth = io::parse_quantity(text, Quantity::bandwidth);
  } else if (field == "send_energy" || field == "receive_energy") {
    (field == "send_energy" ? link.send_energy : link.receive_energy) =
        io::parse_quantity(text, Quantity::energy_per_byte);
  } else {
    reject_key(field, link_keys);
  }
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

bool names_link(std::string_view subject, const Link& link) {
  return subject == "*" || joins_ids(subject, link.from, '>', link.to) ||
         joins_ids(subject, link.from, '.', link.to) || joins_ids(subject, link.to, '.', link.from);
}

void change_platform(const Setting& setting, Problem& problem) {
  const PlatformKey key(setting.key);
  const bool is_device = setting.key.starts_with("devices.");
  bool found = false;
  for (Device& device : problem.devices) {
    if (is_device && (key.subject == device.id || key.subject == "*")) {
      set_device_field(device, problem.tasks, key.field, setting.value);
      found = true;
    }
  }
  for (Link& link : problem.links) {
    if (!is_device && names_link(key.subject, link)) {
      set_link_field(link, key.field, setting.value);
      found = true;
    }
  }
  if (!found) {
    throw InputError(fmt::format("the platform has no {} {}", is_device ? "device" : "link",
                                 in_quotes(key.subject)));
  }
}

} // namespace

void vet(const Setting& setting) {
  if (setting.key.starts_with("devices.")) {
    Device device;
    std::vector<Task> tasks;
    set_device_field(device, tasks, PlatformKey(setting.key).field, setting.value);
  } else if (setting.key.starts_with("links.")) {
    Link link;
    set_link_field(link, PlatformKey(setting.key).field, setting.value);
  } else if (SolveOptions options;
             setting.key != "threads" && set_option(options, setting.key, setting.value)) {
    const Control checks_its_options(options);
  } else {
    std::vector<std::string_view> known(option_keys.begin(), option_keys.end());
    known.insert(known.end(), {"devices.ID.KEY", "links.ID.ID.KEY"});
    reject_key(setting.key, known);
  }
}

void apply(const Setting& setting, Problem& problem, SolveOptions& options) {
  if (setting.changes_platform()) {
    naming_option(setting.key, [&] { change_platform(setting, problem); });
  } else {
    set_option(options, setting.key, setting.value);
  }
}

} // namespace tercet::sweep
