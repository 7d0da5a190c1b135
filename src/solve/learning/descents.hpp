#pragma once

#include "solve/learning/neighbourhoods.hpp"

namespace tercet::learning {

/// Chooses where the search looks from one restart to the next, and which values it tries first.
class Descents {
public:
  Descents(const Parameters& parameters, int seed) : parameters_(parameters), random_(seed) {}

  /// The best schedule so far.
  void follow(compile::Point best) {
    best_ = std::move(best);
    is_best_new_ = true;
  }
  [[nodiscard]] bool has_best() const { return best_.has_value(); }

  /// At the root, after this much work.
  void plan(const compile::Network& network, Encoding& encoding, std::int64_t work);
  [[nodiscard]] std::span<const Literal> assumptions() const { return assumptions_; }
  void charge(std::int64_t work) { work_by_aim_.at(aim_) += work; }
  /// At a restart. What was refuted is followed by something bolder.
  void review(bool was_refuted);

  [[nodiscard]] std::int64_t neighbourhood_count() const { return neighbourhood_count_; }

private:
  enum Aim { everywhere, near_the_bound, near_the_best, aim_count };

  const Parameters& parameters_;
  Random random_;
  std::optional<compile::Point> best_;
  bool is_best_new_ = false;
  Aim aim_ = everywhere;
  std::vector<Literal> assumptions_;
  std::array<std::int64_t, aim_count> work_by_aim_{};
  double probe_depth_ = 0.25; ///< From the bound, as a share of the gap.
  Neighbourhoods neighbourhoods_;
  std::int64_t neighbourhood_count_ = 0;
};

} // namespace tercet::learning
