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

inline constexpr auto problem = list("tercet", "name", "devices", "links", "tasks", "deadline",
                                     "max_energy", "min_reliability", "objective", "$schema");
inline constexpr auto device = list("id", "tier", "capabilities", "memory", "storage", "energy",
                                    "speed", "cores", "failure_rate");
inline constexpr auto core = list("failure_rate");
inline constexpr auto link =
    list("between", "from", "to", "bandwidth", "send_energy", "receive_energy");
inline constexpr auto task =
    list("id", "after", "needs", "time", "power", "memory", "storage", "output", "min_reliability");
inline constexpr auto dependency = list("task", "data");
inline constexpr auto deadline = list("critical_path_factor");
inline constexpr auto objective = list("weights", "ranges");
inline constexpr auto weights = list("latency", "energy", "reliability");
inline constexpr auto ranges = list("latency", "energy", "log_reliability");

} // namespace keys
} // namespace tercet::io
