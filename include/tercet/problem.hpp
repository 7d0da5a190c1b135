#pragma once

#include <limits>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

// A problem as plain data, with the keys of a problem file. Quantities are in seconds, watts,
// joules and bytes. Every function that takes a problem validates it and throws InputError.

namespace tercet {

inline constexpr double unlimited = std::numeric_limits<double>::infinity();

enum class Tier { edge, hub, cloud };

/// Core number k of device "cam" is named "cam.k", counting from 1.
struct Core {
  double failure_rate = 0; ///< Per second.
  std::string group = {};  ///< "hub.gpu" names the cores of "hub" whose group is "gpu".

  bool operator==(const Core&) const = default;
};

/// A frequency level or power mode.
struct Level {
  std::string id;
  double speed = 1;        ///< Divides a copy's time.
  double power = 1;        ///< Multiplies a task's power.
  double failure_rate = 1; ///< Multiplies a core's failure rate.

  bool operator==(const Level&) const = default;
};

struct Device {
  std::string id;
  Tier tier = Tier::edge; ///< For display only.
  std::vector<std::string> capabilities;
  double memory = unlimited;
  double storage = unlimited;
  double energy = unlimited;
  double speed = 1; ///< Divides a task's single time.
  std::vector<Core> cores = std::vector<Core>(1);
  double idle_power = 0;          ///< Drawn until the latency, or for one period, used or not.
  std::vector<Level> levels = {}; ///< If there are any, each copy runs at one of them.
  bool fixed_level = false;       ///< All copies on the device run at the same level.

  bool operator==(const Device&) const = default;
};

/// One direction of a connection between two devices.
struct Link {
  std::string from;
  std::string to;
  double bandwidth = 0;      ///< Bytes per second.
  double send_energy = 0;    ///< Joules per byte.
  double receive_energy = 0; ///< Joules per byte.
  double latency = 0;        ///< From the end of sending to the arrival.
  std::string medium = {};   ///< Links that name one medium never send at the same time.
  double overrun = 0;        ///< The share by which sending may take longer.

  bool operator==(const Link&) const = default;
};

/// An arc from the parent `task`. Without `data` it carries the parent's output.
struct Dependency {
  std::string task;
  std::optional<double> data;

  bool operator==(const Dependency&) const = default;
};

/// One value for all cores, or values by the name of a device, a group or a core. A core's entry
/// beats its group's, which beats its device's.
using PerCore = std::variant<double, std::map<std::string, double>>;

/// A program and its arguments, for all devices or by the name of a device or a group. In an
/// argument, "{input:TASK}" stands for the path of that parent's output, and "{output}" for the
/// path that the task writes.
using TaskCommand =
    std::variant<std::vector<std::string>, std::map<std::string, std::vector<std::string>>>;

struct Task {
  std::string id;
  std::vector<Dependency> after;
  std::string needs;   ///< A special capability, or empty.
  PerCore time = 0.0;  ///< A core with no entry cannot run the task.
  PerCore power = 0.0; ///< A core with no entry draws nothing.
  double memory = 0;
  double storage = 0;
  double output = 0;
  double min_reliability = 0;
  double release = 0;                    ///< No copy starts before it.
  std::optional<double> deadline = {};   ///< Every copy ends by it.
  std::vector<std::string> only_on = {}; ///< Devices, groups or cores. Empty: anywhere.
  double overrun = 0;                    ///< The share by which a copy may take longer.
  TaskCommand command = {};              ///< Only measuring and running use it. Empty: none.

  bool operator==(const Task&) const = default;
};

/// For `Limits::overruns`: every copy and hop may run late at once.
inline constexpr int all_overruns = std::numeric_limits<int>::max();

/// What the whole workflow must keep to.
struct Limits {
  std::optional<double> deadline;
  std::optional<double> max_energy;
  std::optional<double> min_reliability;
  std::optional<double> period = {};  ///< The schedule starts again this often, for ever.
  std::optional<int> overruns = {};   ///< How many copies and hops of one run may run late.
  std::optional<double> overrun = {}; ///< The share for each task and link that has none.

  bool operator==(const Limits&) const = default;
};

/// Only the proportions matter.
struct Weights {
  double latency = 1;
  double energy = 1;
  double reliability = 1;

  bool operator==(const Weights&) const = default;
};

/// The values of an objective that are scaled to 0 and to 1.
struct Range {
  double low = 0;
  double high = 0;

  bool operator==(const Range&) const = default;
};

/// A range that is left out is computed.
struct Ranges {
  std::optional<Range> latency;
  std::optional<Range> energy;
  std::optional<Range> log_reliability;

  bool operator==(const Ranges&) const = default;
};

/// What a gain in one objective is worth in the others. The objective is then the sum of each
/// figure divided by its amount here: 1 ms, 4.2 mJ and 1e-6 make those three equally costly. An
/// objective that is left out does not count.
struct Rates {
  std::optional<double> latency;
  std::optional<double> energy;
  std::optional<double> failure; ///< Of the probability that a run fails, as -log reliability.

  bool operator==(const Rates&) const = default;
};

struct Problem {
  std::string name;
  std::vector<Device> devices;
  std::vector<Link> links;
  std::vector<Task> tasks;
  Limits limits;
  /// Where `limits` has no deadline, sets it to this multiple of the longest critical path.
  std::optional<double> critical_path_factor;
  Weights weights;
  Ranges ranges;
  std::optional<Rates> rates = {}; ///< In place of weights and ranges.
  bool send_once = false; ///< A copy's output goes once to a device, however many use it there.

  bool operator==(const Problem&) const = default;
};

} // namespace tercet
