#pragma once

#include "deploy/engine.hpp"
#include "deploy/script.hpp"

#include <string>
#include <vector>

namespace tercet::deploy {

/// Turns the engine's messages about a script into a trace. They are
///   {"began": STEP, "at": SECONDS}      that step's run starts, and with a period all after it
///   {"record": {"step", "status", "start", "finish", "size", "cause", "errors"}}
class Tracer {
public:
  Tracer(const Model& model, const Script& script);

  void hear(const io::Node& message);
  [[nodiscard]] std::string progress() const;

  /// Warns of each failed copy whose task was saved by its other one.
  [[nodiscard]] Trace finish(const Ending& ending, const Options::Listener& warn) const;

private:
  [[nodiscard]] Completion outcome_of(int step) const;
  [[nodiscard]] TracedTimes times_of(int number) const;
  [[nodiscard]] TracedCopy traced_copy(int number) const;
  [[nodiscard]] std::string describe_failure(int number) const;
  void add_runs(Trace& trace) const;
  void judge_failures(Trace& trace, const Options::Listener& warn) const;

  const Model& model_;
  const Script& script_;
  std::vector<io::Node> records_; ///< By step; null until it has ended.
  std::vector<double> run_starts_;
  std::size_t copies_ = 0;
  std::size_t copies_ended_ = 0;
};

} // namespace tercet::deploy
