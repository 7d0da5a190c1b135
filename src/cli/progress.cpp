#include "cli/progress.hpp"

#include "cli/output.hpp"

#include <fmt/core.h>

#include <atomic>
#include <csignal>
#include <ctime>

namespace tercet::cli {
namespace {

std::atomic<double> first_interrupt = 0; // Seconds on the monotonic clock; 0 if none yet.
static_assert(std::atomic<double>::is_always_lock_free);

void on_interrupt(int signal) {
  // `timeout` sends one signal twice, to the process and to its group: that is one request.
  constexpr double same_request = 0.2;
  timespec clock{};
  clock_gettime(CLOCK_MONOTONIC, &clock);
  const double now = static_cast<double>(clock.tv_sec) + 1e-9 * static_cast<double>(clock.tv_nsec);
  if (first_interrupt == 0) {
    first_interrupt = now;
  } else if (now > first_interrupt + same_request) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
  }
}

std::string describe_progress(const Progress& progress) {
  std::string text =
      progress.objective ? fmt::format("best {:.6f}", *progress.objective) : "searching";
  if (progress.bound) {
    text += fmt::format("  bound {:.6f}", *progress.bound);
  }
  if (progress.objective && progress.bound) {
    text += fmt::format("  gap {:.2g}", *progress.objective - *progress.bound);
  }
  return text;
}

} // namespace

LongRun::LongRun() { std::signal(SIGINT, on_interrupt); }

LongRun::~LongRun() {
  if (!interrupted()) { // Otherwise an echo of the request could end the program before it prints.
    std::signal(SIGINT, SIG_DFL);
  }
  show_live_line("");
}

void LongRun::show(std::string_view text) {
  constexpr double interval = 0.1;
  const double seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  if (seconds >= next_show_) {
    next_show_ = seconds + interval;
    show_live_line(fmt::format("{}  {:.1f} s  ({})", text, seconds,
                               interrupted() ? "stopping" : "Ctrl-C stops"));
  }
}

SolveOptions LongRun::watch(SolveOptions options) {
  options.should_stop = interrupted;
  options.on_progress = [this](const Progress& progress) { show(describe_progress(progress)); };
  return options;
}

void stop_on_termination() {
  std::signal(SIGTERM, on_interrupt);
  if (std::signal(SIGHUP, on_interrupt) == SIG_IGN) { // As under nohup.
    std::signal(SIGHUP, SIG_IGN);
  }
}

bool interrupted() { return first_interrupt != 0; }

} // namespace tercet::cli
