#pragma once

#include <tercet/options.hpp>
#include <tercet/problem.hpp>

#include <optional>
#include <string>
#include <vector>

namespace tercet {

enum class Status {
  optimal,    ///< Proved, within the gap.
  feasible,   ///< A schedule that may not be the best.
  infeasible, ///< Proved to have no schedule.
  unknown,    ///< Nothing found and nothing proved.
};

enum class Copy { primary, replica };

/// Where and when one copy of a task runs.
struct ScheduledCopy {
  std::string task;
  Copy copy = Copy::primary;
  std::string device;
  std::string core;
  double start = 0;
  double finish = 0;
  std::string level = {}; ///< Empty on a device with no levels.

  bool operator==(const ScheduledCopy&) const = default;
};

/// One link of a transfer's route.
struct TransferHop {
  std::string from;
  std::string to;
  double start = 0;
  double finish = 0; ///< The arrival, which is the link's latency after sending ends.

  bool operator==(const TransferHop&) const = default;
};

/// Data that moves from a copy on one device to a copy on another. One that several copies share
/// is listed once, with any of them as its receiver.
struct Transfer {
  std::string from_task;
  Copy from_copy = Copy::primary;
  std::string to_task;
  Copy to_copy = Copy::primary;
  std::vector<std::string> route; ///< Devices from the sender to the receiver, with relays.
  double data = 0;
  double start = 0;
  double finish = 0;
  double energy = 0;
  std::vector<TransferHop> hops = {};

  bool operator==(const Transfer&) const = default;
};

/// An order that a plan adds so that memory and storage hold whatever runs late: the copy of `task`
/// does not start before the copy of `after_task` has ended.
struct Wait {
  std::string task;
  Copy copy = Copy::primary;
  std::string after_task;
  Copy after_copy = Copy::primary;

  bool operator==(const Wait&) const = default;
};

struct DeviceUse {
  std::string id;
  double energy = 0;
  double peak_memory = 0;
  double peak_storage = 0;
  double energy_budget = unlimited;
  double memory_budget = unlimited;
  double storage_budget = unlimited;
  double idle_energy = 0; ///< The part of `energy` that is idle power.

  bool operator==(const DeviceUse&) const = default;
};

/// The figures are set when there is a schedule; `bound` and `gap` when a bound was proved.
struct Result {
  /// Results are equal whichever version made them.
  struct Maker {
    Maker();
    std::string version; ///< Of Tercet: this one, or a file's. Empty if the file does not say.

    bool operator==(const Maker& /*other*/) const { return true; }
  };

  Method method = Method::exact;
  Status status = Status::unknown;
  std::optional<double> objective;
  std::optional<double> bound;
  std::optional<double> gap;
  std::optional<double> latency;
  std::optional<double> energy;
  std::optional<double> reliability;
  std::optional<double> log_reliability;

  Weights weights; ///< Divided by their sum.
  Ranges ranges;
  std::vector<std::string> unproved_ranges; ///< Those that the time limit left as estimates.
  Duplication duplication = Duplication::selective;
  Limits limits; ///< Only those that the options set in place of the problem's.
  double seconds = 0;

  std::vector<ScheduledCopy> schedule;
  std::vector<Transfer> transfers;
  std::vector<DeviceUse> devices;
  std::vector<std::string> reasons; ///< Why there is no schedule.

  std::string problem_digest = {}; ///< Of the problem as solved. Empty in older results.
  /// With overruns, the greatest latency over all choices of what runs late. It takes the latency's
  /// place in the objective and for idle power.
  std::optional<double> worst_latency = {};
  std::vector<Wait> waits = {};
  Maker made_by = {};
  /// False if `schedule` gives only each core's copies, in order. `score` works out the times.
  bool is_timed = true;

  bool operator==(const Result&) const = default;
};

} // namespace tercet
