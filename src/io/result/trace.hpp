#pragma once

#include "io/document/document.hpp"
#include "model/names.hpp"

#include <tercet/result.hpp>

#include <optional>
#include <string>
#include <vector>

// What `tercet run` saw. Runs count from 1, and each one's times count from its own 0.

namespace tercet {

/// Of a trace, a copy or a hop.
enum class Completion { completed, failed, stopped };

template <>
inline constexpr std::array<std::string_view, 3> names_of<Completion>{"completed", "failed",
                                                                      "stopped"};

struct TracedTimes {
  double start = 0;
  double finish = 0;
  double planned_start = 0;
  double planned_finish = 0;

  /// How much longer it took than planned.
  [[nodiscard]] double excess() const { return finish - start - (planned_finish - planned_start); }
};

struct TracedCopy {
  int run = 1;
  std::string task;
  Copy copy = Copy::primary;
  std::string device;
  std::string core;
  std::string level;
  TracedTimes times;
  Completion outcome = Completion::completed;
  std::string cause; ///< Of a failure, such as "exited with status 1".
  std::string error_output;
};

/// The output of a copy on one link. It finishes when it arrives.
struct TracedHop {
  int run = 1;
  std::string task;
  Copy copy = Copy::primary;
  std::string from;
  std::string to;
  double data = 0;
  TracedTimes times;
};

struct TracedRun {
  double start = 0;              ///< From the first run's.
  std::optional<double> latency; ///< Only if it completed.
};

struct Trace {
  Completion outcome = Completion::completed;
  std::string reason; ///< Why it failed.
  bool is_rehearsal = false;
  std::optional<double> latency; ///< The greatest among the runs.
  std::vector<TracedRun> runs;
  std::vector<TracedCopy> schedule;
  std::vector<TracedHop> hops;
  Result planned;
};

namespace io {

Node to_document(const Trace& trace);

bool is_trace_document(const Node& root);

/// Throws InputError, which calls the file `name`.
Trace trace_from_document(const Node& root, const std::string& name);

} // namespace io
} // namespace tercet
