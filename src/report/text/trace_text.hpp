#pragma once

#include "io/result/trace.hpp"
#include "report/terminal/style.hpp"

#include <string>
#include <vector>

namespace tercet {

/// One sentence, which starts with the status and a colon.
std::string trace_verdict(const Trace& trace);

/// The run to show: one that did not complete, else the slowest. Counts from 1.
int telling_run(const Trace& trace);

struct Difference {
  std::string what; ///< Such as "detect on hub.1".
  TracedTimes times;
};

/// The copies and hops of a run whose lengths are furthest from the plan's, furthest first.
std::vector<Difference> largest_differences(const Trace& trace, int run, std::size_t most);

/// "detect", or "detect (replica)".
std::string traced_name(const std::string& task, Copy copy);

/// "+12 ms" or "-1.5 s".
std::string signed_time(double seconds);

std::string trace_text(const Trace& trace, const Style& style);

} // namespace tercet
