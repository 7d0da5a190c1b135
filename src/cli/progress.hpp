#pragma once

#include <tercet/options.hpp>

#include <chrono>
#include <string_view>

namespace tercet::cli {

/// While one exists, Ctrl-C sets `interrupted()` in place of ending the program, though a second
/// one still does, and a run of over a second can show a live line on a terminal.
class LongRun {
public:
  LongRun();
  ~LongRun();
  LongRun(const LongRun&) = delete;
  LongRun& operator=(const LongRun&) = delete;

  /// Shows the text and the time so far. May be called often, from one thread at a time.
  void show(std::string_view text);

  /// The options with callbacks that stop on Ctrl-C and show the best value, the bound and the gap.
  [[nodiscard]] SolveOptions watch(SolveOptions options);

private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double next_show_ = 1;
};

/// From now on, SIGTERM and SIGHUP count as Ctrl-C.
void stop_on_termination();

/// Whether Ctrl-C has been pressed. Safe to ask from any thread.
bool interrupted();

} // namespace tercet::cli
