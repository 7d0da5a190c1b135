#pragma once

#include "solve/local/bottlenecks.hpp"

namespace tercet::local {

/// The moves of a tabu search: a task of the critical path goes to another place or lane, or any
/// task to a cheaper option. Each is judged by the longest path that it changes, so a step weighs
/// them all for the price of a few schedules.
class CriticalMoves {
public:
  /// Whether such estimates mean much: where tasks have one copy, and wait mostly for cores.
  static bool suits(const compile::Index& index);

  CriticalMoves(const compile::Index& index, const Parameters& parameters, Walk& walk,
                const Bottlenecks& bottlenecks, Random& random);

  /// With this many random steps first.
  void begin(int shakes, double per_second_late);
  /// Makes the best move that is not banned. The walk and the bottlenecks must be up to date.
  void step();

  [[nodiscard]] std::int64_t work() const { return work_; }

private:
  struct Move {
    int block = absent;
    int option = 0;
    int after = absent; ///< The activities on either side of its new place.
    int before = absent;
    double score = unlimited;
    int ties = 0;
  };

  [[nodiscard]] double score(double cost, double latency) const;
  [[nodiscard]] double cost_with(int block, int option) const;
  /// When the task's data is there with these picks, or how long its children need after it.
  [[nodiscard]] double margin(int activity, const Pair& picks, compile::Direction way) const;
  [[nodiscard]] int beside(int activity, int places) const;
  [[nodiscard]] double end_of(int activity) const {
    return activity == absent ? 0 : times_.end(activity);
  }
  [[nodiscard]] double rest_of(int activity) const {
    return activity == absent ? 0 : rests_[activity];
  }
  void weigh_moves(int block, bool is_critical);
  void weigh_transfer(Move move, double cost, double floor);
  void weigh_shifts(int block);
  void consider(Move move);

  const compile::Index& index_;
  const Blocks& blocks_;
  const Parameters& parameters_;
  Walk& walk_;
  const ListScheduler& times_;
  const Bottlenecks& bottlenecks_;
  const std::vector<double>& rests_;
  Random& random_;
  bool has_costs_ = false;                 ///< Whether more than the latency can change.
  std::vector<std::int64_t> banned_until_; ///< By option.
  std::vector<std::int64_t> marked_;       ///< By activity: the last step that had it on the path.
  std::vector<std::array<double, 2>> margins_; ///< Of those on the path.
  std::int64_t step_ = 0;
  std::int64_t shake_until_ = 0;
  double tenure_ = 0;
  double thrift_ = 0;  ///< What a second of a task counts for.
  double penalty_ = 0; ///< For each second past the deadline.
  double plain_penalty_ = 0;
  double record_ = 0;
  bool is_pressed_ = false; ///< Whether a shorter latency would score better.
  Move best_;
  Move any_; ///< Drawn evenly from all that were weighed.
  std::int64_t work_ = 0;
};

} // namespace tercet::local
