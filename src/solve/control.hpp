#pragma once

#include "solve/parameters.hpp"
#include "solve/statistics.hpp"

#include <tercet/options.hpp>

#include <atomic>
#include <chrono>
#include <memory>
#include <thread>

namespace tercet {

/// Tells a method when to stop, and passes its progress on. Copies share one clock and one
/// interruption, and may be used from any thread; the user's callbacks run only on the thread that
/// made the original, so that thread must keep asking `should_stop`.
class Control {
public:
  /// Starts the clock. Throws InputError for a bad time limit, gap or thread count.
  explicit Control(const SolveOptions& options);

  [[nodiscard]] double gap() const { return gap_; }
  [[nodiscard]] int threads() const { return threads_; } ///< At least 1.
  [[nodiscard]] double seconds_used() const;
  [[nodiscard]] double seconds_left() const;

  /// Whether time is up or the user has interrupted. Cheap enough to ask at every search node.
  [[nodiscard]] bool should_stop() const;
  /// Ends every run that shares this clock.
  void interrupt() const { shared_->interrupted = true; }

  [[nodiscard]] const Parameters& parameters() const { return *parameters_; }
  /// Of all the runs that share this clock.
  [[nodiscard]] Statistics& statistics() const { return shared_->statistics; }

  /// Infinite values stand for "none yet".
  void report(double objective, double bound) const;

  /// For a side run, which gets this share of the time left and reports no figures.
  [[nodiscard]] Control share(double fraction) const;
  /// Stops this much sooner, but keeps at least half of the time left.
  [[nodiscard]] Control reserving(double seconds) const;
  [[nodiscard]] Control with_gap(double gap) const;
  [[nodiscard]] Control with_threads(int threads) const;
  [[nodiscard]] Control with_parameters(const Parameters& parameters) const;

private:
  struct Shared {
    std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
    std::thread::id owner = std::this_thread::get_id();
    std::function<void(const Progress&)> on_progress;
    std::function<bool()> should_stop;
    double next_poll = 0;
    std::atomic<bool> interrupted = false;
    std::atomic<double> objective = unlimited;
    std::atomic<double> bound = -unlimited;
    Statistics statistics;
  };

  void poll_user(double now) const;

  std::shared_ptr<Shared> shared_;
  std::shared_ptr<const Parameters> parameters_ = std::make_shared<Parameters>();
  double end_;
  double gap_;
  int threads_;
  bool reports_ = true;
};

} // namespace tercet
