#include "solve/learning/descents.hpp"

#include <utility>

namespace tercet::learning {

void Descents::plan(const compile::Network& network, Encoding& encoding, std::int64_t work) {
  search::Solver& solver = encoding.solver();
  aim_ = everywhere;
  assumptions_.clear();
  if (!best_) {
    solver.branching().save_phases(true);
    return;
  }
  const bool has_restarted = solver.counts().restarts > 0;
  const auto is_behind = [&](Aim aim, double share, double wait) {
    return has_restarted &&
           static_cast<double>(work_by_aim_.at(aim)) < share * (static_cast<double>(work) - wait);
  };
  const Value low = solver.trail().low(encoding.cost());
  const Value high = solver.trail().high(encoding.cost());
  if (is_behind(near_the_best, parameters_.neighbourhood_share, parameters_.neighbourhood_wait)) {
    aim_ = near_the_best;
    assumptions_ = neighbourhoods_.draw(network, encoding.options(), *best_, random_);
    solver.cut_short(static_cast<std::int64_t>(parameters_.neighbourhood_conflicts));
    ++neighbourhood_count_;
  } else if (low < high &&
             is_behind(near_the_bound, parameters_.probing_share, parameters_.probing_wait)) {
    aim_ = near_the_bound;
    const auto depth = static_cast<Value>(probe_depth_ * static_cast<double>(high - low));
    assumptions_ = {search::at_most(encoding.cost(), low + depth)};
  }
  const bool saves =
      aim_ != near_the_best && has_restarted && random_.chance(parameters_.saving_share);
  solver.branching().save_phases(saves);
  if (!saves || std::exchange(is_best_new_, false)) {
    encoding.options().prefer(best_->picks);
    encoding.orders().prefer(*best_);
  }
}

void Descents::review(bool was_refuted) {
  if (aim_ == near_the_best) {
    neighbourhoods_.adapt(was_refuted);
  } else if (aim_ == near_the_bound) {
    probe_depth_ =
        was_refuted ? std::min(0.5, 2 * probe_depth_) : std::max(0.02, 0.7 * probe_depth_);
  }
}

} // namespace tercet::learning
