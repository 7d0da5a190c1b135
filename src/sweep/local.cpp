#include "sweep/run.hpp"

#include "solve/control.hpp"

#include <tercet/solve.hpp>

#include <algorithm>
#include <atomic>
#include <future>
#include <mutex>
#include <utility>

namespace tercet::sweep {
namespace {

/// Saving a small case takes a third as long as solving it, so workers leave that to the calling
/// thread for as long as it keeps up.
class Outbox {
public:
  explicit Outbox(Ledger& ledger) : ledger_(ledger) {}

  void post(std::size_t index, Result result) {
    constexpr std::size_t most_waiting = 32;
    std::unique_lock lock(mutex_);
    if (waiting_.size() < most_waiting) {
      waiting_.emplace_back(index, std::move(result));
    } else {
      lock.unlock();
      ledger_.record(index, answer_of(result));
    }
  }

  void record_all() {
    std::unique_lock lock(mutex_);
    const auto taken = std::exchange(waiting_, {});
    lock.unlock();
    for (const auto& [index, result] : taken) {
      ledger_.record(index, answer_of(result));
    }
  }

private:
  Ledger& ledger_;
  std::mutex mutex_;
  std::vector<std::pair<std::size_t, Result>> waiting_;
};

} // namespace

Result solve_case(const Case& input, const std::function<bool()>& should_stop) {
  SolveOptions options{.threads = 1, .should_stop = should_stop};
  const Problem problem = input.make_problem(options);
  return solve(problem, options);
}

void run_locally(const Grid& grid, Ledger& ledger, int threads, const Poll& poll) {
  const std::vector<std::size_t>& pending = ledger.pending();
  const std::size_t workers =
      std::min<std::size_t>(Control({.threads = threads}).threads(), pending.size());
  std::atomic<std::size_t> next = 0;
  std::atomic<bool> stop = false;
  Outbox outbox(ledger);
  const auto work = [&] {
    for (std::size_t at = next++; at < pending.size() && !stop; at = next++) {
      Result result;
      try {
        result = solve_case(grid.at(pending[at]), [&stop] { return stop.load(); });
      } catch (const std::exception& error) {
        ledger.record_error(pending[at], error.what());
        continue;
      }
      if (!stop) {
        outbox.post(pending[at], std::move(result));
      }
    }
  };
  std::vector<std::future<void>> running;
  try {
    while (running.size() < workers) {
      running.push_back(std::async(std::launch::async, work));
    }
    for (std::future<void>& worker : running) {
      while (worker.wait_for(std::chrono::milliseconds(5)) != std::future_status::ready) {
        outbox.record_all();
        if (poll()) {
          stop = true;
        }
      }
      worker.get();
    }
  } catch (...) { // The disk is full, say: solving more would be in vain.
    stop = true;
    throw;
  }
  outbox.record_all();
}

} // namespace tercet::sweep
