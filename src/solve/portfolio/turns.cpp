#include "solve/portfolio/engine.hpp"

#include <algorithm>
#include <chrono>
#include <future>
#include <optional>
#include <thread>
#include <utility>

namespace tercet {
namespace {

class Turns {
public:
  Turns(std::vector<Entrant> entrants, Incumbent& incumbent)
      : incumbent_(incumbent), control_(incumbent.control()) {
    for (Entrant& entrant : entrants) {
      if (entrant.engine && entrant.share > 0) {
        players_.push_back({std::move(entrant)});
        players_.back().used = players_.back().entrant.wait;
      }
    }
  }

  [[nodiscard]] int size() const { return static_cast<int>(players_.size()); }
  [[nodiscard]] double work() const { return work_; }

  /// False once the run is over.
  bool take_one() {
    if (control_.should_stop()) {
      return false;
    }
    Player* player = next();
    if (player == nullptr) {
      std::this_thread::sleep_for(std::chrono::milliseconds(is_over_ ? 0 : 1));
      return !is_over_;
    }
    Engine& engine = *player->entrant.engine;
    const double start = control_.seconds_used();
    // Turns grow with the run, since each costs the next engine its caches.
    const double length = std::clamp(work_ / 50, control_.parameters().turn_length,
                                     control_.parameters().longest_turn);
    const auto work = static_cast<double>(engine.take_turn(static_cast<std::int64_t>(length)));
    const std::scoped_lock lock(mutex_);
    player->seconds += control_.seconds_used() - start;
    player->work += work;
    player->used += work / (player->entrant.share * engine.promise());
    player->has_retired = engine.has_retired();
    player->can_prove = engine.can_prove();
    player->is_busy = false;
    work_ = work_ + work;
    if (const double value = incumbent_.value(); std::exchange(value_, value) != value) {
      last_gain_ = work_;
    }
    return true;
  }

  void admit_latecomers() {
    const std::scoped_lock lock(mutex_);
    double least = unlimited;
    for (const Player& player : players_) {
      least = player.entrant.joins_with_threads ? least : std::min(least, player.used);
    }
    for (Player& player : players_) {
      if (std::exchange(player.entrant.joins_with_threads, false)) {
        player.used = std::max(player.used, least);
      }
    }
  }

  void end() { is_over_ = true; }

  void add_statistics() const {
    for (const Player& player : players_) {
      if (const Engine& engine = *player.entrant.engine; player.work > 0) {
        Statistics& statistics = control_.statistics();
        statistics.add(engine.name(), "microseconds",
                       static_cast<std::int64_t>(1e6 * player.seconds));
        statistics.add(engine.name(), "work", static_cast<std::int64_t>(player.work));
        engine.add_statistics(statistics);
      }
    }
  }

private:
  struct Player {
    Entrant entrant;
    double used = 0;
    double work = 0;
    double seconds = 0;
    bool is_busy = false;
    bool is_waiting = false;
    bool can_prove = true;
    bool has_retired = false;
  };

  /// Null if none is idle.
  Player* next() {
    const std::scoped_lock lock(mutex_);
    Player* chosen = nullptr;
    bool is_worthwhile = false;
    bool is_anyone_busy = false;
    const bool is_anyone_ready = std::ranges::any_of(players_, [&](const Player& player) {
      return !player.has_retired && !player.entrant.joins_with_threads &&
             (player.is_busy || !player.entrant.engine->is_waiting(work_));
    });
    const bool is_stuck = work_ > 10 * last_gain_ + control_.parameters().unproving_patience *
                                                        incumbent_.model().task_count();
    for (Player& player : players_) {
      if (player.has_retired || player.entrant.joins_with_threads) {
        continue;
      }
      // What a busy engine is up to is its own thread's to know.
      const Engine& engine = *player.entrant.engine;
      player.is_waiting =
          !player.is_busy && engine.is_waiting(is_anyone_ready ? work_.load() : unlimited);
      is_worthwhile = is_worthwhile || !is_stuck || value_ == unlimited ||
                      (player.can_prove && !player.is_waiting);
      is_anyone_busy = is_anyone_busy || player.is_busy;
      if (!player.is_busy && !player.is_waiting &&
          (chosen == nullptr || player.used < chosen->used)) {
        chosen = &player;
      }
    }
    for (Player& player : players_) { // Waiting earns no turns.
      player.used = player.is_waiting && chosen != nullptr ? std::max(player.used, chosen->used)
                                                           : player.used;
    }
    is_worthwhile = is_worthwhile && (chosen != nullptr || is_anyone_busy);
    if (!is_worthwhile || incumbent_.is_settled() || work_ >= control_.parameters().most_work) {
      end();
    }
    if (is_over_ || chosen == nullptr) {
      return nullptr;
    }
    chosen->is_busy = true;
    return chosen;
  }

  Incumbent& incumbent_;
  const Control& control_;
  std::mutex mutex_;
  std::vector<Player> players_;
  std::atomic<double> work_ = 0;
  double value_ = unlimited; ///< The incumbent's, after the last turn.
  double last_gain_ = 0;     ///< The work up to that value.
  std::atomic<bool> is_over_ = false;
};

/// Threads that take turns too, and that end with this object even if the caller's thread throws.
class Helpers {
public:
  Helpers(Turns& turns, int count) : turns_(turns) {
    for (int helper = 0; helper < count; ++helper) {
      // Where no thread can be had, the call is deferred, and finds the run over.
      threads_.push_back(std::async(std::launch::async | std::launch::deferred, [&turns] {
        try {
          while (turns.take_one()) {
          }
        } catch (...) {
          turns.end();
          throw;
        }
      }));
    }
  }
  Helpers(const Helpers&) = delete;
  Helpers& operator=(const Helpers&) = delete;
  ~Helpers() { turns_.end(); }

  /// Passes on what a thread has thrown.
  void join(const Control& control) {
    turns_.end();
    for (std::future<void>& thread : threads_) {
      while (thread.wait_for(std::chrono::milliseconds(10)) == std::future_status::timeout) {
        static_cast<void>(control.should_stop()); // Only this thread can ask the user.
      }
      thread.get();
    }
  }

private:
  Turns& turns_;
  std::vector<std::future<void>> threads_;
};

} // namespace

void run_portfolio(std::vector<Entrant> entrants, Incumbent& incumbent, int most_refusals) {
  const Control& control = incumbent.control();
  Turns turns(std::move(entrants), incumbent);
  std::optional<Helpers> helpers;
  while (turns.take_one() && incumbent.refusals() <= most_refusals) {
    if (!helpers && control.threads() > 1 && !incumbent.is_settled() &&
        turns.work() >= control.parameters().work_before_threads) {
      turns.admit_latecomers();
      helpers.emplace(turns, std::min(control.threads(), turns.size()) - 1);
    }
  }
  if (helpers) {
    helpers->join(control);
  }
  turns.add_statistics();
}

} // namespace tercet
