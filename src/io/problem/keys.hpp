#pragma once

#include <array>
#include <string_view>

// The keys of a problem file. A test holds schema/problem.schema.json to these lists.

namespace tercet::io {

inline constexpr int format_version = 1;

namespace keys {

template <class... Words> constexpr auto list(Words... words) {
  return std::array<std::string_view, sizeof...(words)>{words...};
}

inline constexpr auto limits =
    list("deadline", "max_energy", "min_reliability", "period", "overruns", "overrun");
inline constexpr auto problem =
    list("tercet", "name", "devices", "links", "tasks", "deadline", "max_energy", "min_reliability",
         "period", "overruns", "overrun", "send_once", "objective", "$schema");
inline constexpr auto device =
    list("id", "tier", "capabilities", "memory", "storage", "energy", "speed", "cores",
         "failure_rate", "idle_power", "levels", "fixed_level");
inline constexpr auto core = list("failure_rate", "group");
inline constexpr auto level = list("id", "speed", "power", "failure_rate");
inline constexpr auto link = list("between", "among", "from", "to", "bandwidth", "latency",
                                  "medium", "send_energy", "receive_energy", "overrun");
inline constexpr auto task =
    list("id", "after", "needs", "time", "power", "memory", "storage", "output", "min_reliability",
         "release", "deadline", "only_on", "overrun", "command");
inline constexpr auto dependency = list("task", "data");
inline constexpr auto deadline = list("critical_path_factor");
inline constexpr auto objective = list("weights", "ranges", "rates");
inline constexpr auto rates = list("latency", "energy", "failure");
inline constexpr auto weights = list("latency", "energy", "reliability");
inline constexpr auto ranges = list("latency", "energy", "log_reliability");

/// In a table of `cores`, these keys are slips rather than groups.
constexpr bool may_name_group(std::string_view key) {
  return !key.empty() && key != "failure_rate" && key != "count";
}

} // namespace keys
} // namespace tercet::io
