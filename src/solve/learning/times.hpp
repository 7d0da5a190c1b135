#pragma once

#include "compile/windows.hpp"
#include "solve/learning/clock.hpp"
#include "solve/learning/options.hpp"
#include "solve/propagators/job.hpp"
#include "solve/propagators/lags.hpp"

namespace tercet::learning {

/// Each activity's start, end and length, and the lags between them.
///
/// With K overruns there are K + 1 *layers* of starts and ends. Layer k is the worst case with k
/// overruns: an activity ends its length after its start there, and its late length after its start
/// in the layer below. Every lag and order holds in every layer.
class Times {
public:
  Times(const compile::Network& network, const compile::Windows& windows, const Clock& clock,
        Options& options, search::Solver& solver);

  [[nodiscard]] int layers() const { return layers_; }
  [[nodiscard]] Var start(int activity, int layer = 0) const {
    return starts_[activity * layers_ + layer];
  }
  [[nodiscard]] Var end(int activity, int layer = 0) const {
    return ends_[activity * layers_ + layer];
  }
  [[nodiscard]] Var latency() const { return latency_; }

  /// `second` starts at least `delay` after `first` ends, in every layer, if `when` holds.
  void add_order(int first, int second, Value delay, Literal when);
  /// Whether the earliest times keep to such an order already.
  [[nodiscard]] bool is_in_order(int first, int second, Value delay = 0) const;

  /// By the earliest times: the last run of `second` that starts before `first` ends.
  [[nodiscard]] Value last_run_before_end(int first, int second) const {
    return clock_.last_run_by(solver_.trail().low(end(first)) - 1 -
                              solver_.trail().low(start(second)));
  }
  propagators::Machine machine(const compile::Resource& resource, int layer);

private:
  void add_activity(const compile::Activity& activity);
  void add_lag(const compile::Lag& lag);
  propagators::Machine weighted_machine(const compile::Resource& resource, int layer);
  void add_margins(int activity, const compile::Windows& windows);

  const compile::Network& network_;
  const Clock& clock_;
  Options& options_;
  search::Solver& solver_;
  propagators::Lags& lags_;
  int layers_;
  Var latency_;
  std::vector<Var> starts_;
  std::vector<Var> ends_;
  std::vector<Var> lengths_;
};

} // namespace tercet::learning
