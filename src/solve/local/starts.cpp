#include "solve/local/starts.hpp"

#include <cmath>

namespace tercet::local {

Starts::Starts(const relaxation::Root& root, Walk& walk, const std::vector<int>& hosts,
               Random& random)
    : root_(root), parameters_(root.incumbent.parameters()), walk_(walk), hosts_(hosts),
      random_(random),
      suits_runs_(root.incumbent.model().task_count() >= parameters_.fewest_to_cut &&
                  Runs::suits(root.index)) {}

void Starts::review_leg(std::int64_t work) {
  const double before = std::exchange(last_value_, root_.incumbent.value());
  const bool has_gained =
      before - last_value_ > parameters_.least_leg_gain * (last_value_ - root_.floor);
  idle_legs_ = has_gained ? 0 : idle_legs_ + 1;
  if (last_value_ == unlimited && leg_.excess < nearest_.excess) {
    nearest_ = leg_;
  }
  wasted_ += is_challenger_ && last_value_ != unlimited && lag_of(leg_) > 0 ? work - leg_begun_ : 0;
  leg_begun_ = work;
  may_challenge_ = static_cast<double>(wasted_) <=
                   (1 + restlessness()) * parameters_.challenger_share * static_cast<double>(work);
}

bool Starts::catches_up() const {
  const double wanted = parameters_.catching_up * lag_of(start_);
  const bool has_become_legal = leg_.excess == 0 && start_.excess > 0;
  return is_challenger_ && lag_of(leg_) > 0 &&
         (may_challenge_ ? has_become_legal || lag_of(leg_) < wanted : lag_of(leg_) < wanted / 2);
}

bool Starts::go_to_runs() {
  if (!suits_runs_ ||
      (runs_ && !random_.chance((1 + 2 * restlessness()) * parameters_.runs_share))) {
    return false;
  }
  std::vector<int> options = walk_.scheduler().selection.options();
  if (!runs_) {
    walk_.go_to(options);
    runs_.emplace(root_.index, walk_.list(), hosts_);
  }
  walk_.set_scoring({.keeps_order = root_.index.network.period != unlimited});
  Record best;
  for (int draw = 0; draw < parameters_.runs_drawn && !root_.incumbent.control().should_stop();
       ++draw) {
    if (runs_->draw(random_, options)) {
      walk_.go_to(options, runs_->ranks());
      walk_.evaluate();
      if (std::pair(walk_.excess(), value()) < std::pair(best.excess, best.value)) {
        best = {walk_.excess(), value(), walk_.position()};
      }
    }
  }
  const double reach = 1 + (1 + restlessness()) * parameters_.runs_reach;
  if (best.value == unlimited ||
      best.value - root_.floor > reach * (root_.incumbent.value() - root_.floor)) {
    return false;
  }
  walk_.go_to(best.position);
  return true;
}

bool Starts::go_to_proposal() {
  const auto advice = root_.state();
  if (!may_challenge_ || !advice || advice->proposals.empty()) {
    return false;
  }
  const bool is_new = std::exchange(last_proposal_, advice->proposals[0]) != advice->proposals[0];
  if (!is_new && !random_.chance((1 + 2 * restlessness()) * parameters_.proposal_share)) {
    return false;
  }
  aim_ = advice->latency * (1 + parameters_.proposal_slack * random_.unit());
  walk_.go_to(advice->proposals[is_new ? 0 : random_.below(advice->proposals.size())]);
  return true;
}

void Starts::go_to_next(std::int64_t work, bool may_cut) {
  review_leg(work);
  if (catches_up()) {
    walk_.go_to(leg_.position);
    return;
  }
  aim_ = unlimited;
  is_challenger_ = (may_cut && go_to_runs()) || go_to_proposal();
  if (is_challenger_) {
    return;
  }
  if (last_value_ == unlimited && nearest_.excess != unlimited) {
    walk_.go_to(nearest_.position);
  } else if (!walk_.go_to_best()) {
    walk_.go_to(std::vector(walk_.scheduler().selection.options()));
  }
}

void Starts::begin_record() {
  leg_ = {};
  note_record();
  start_ = {leg_.excess, leg_.value};
}

bool Starts::note_record() {
  const bool is_record = std::pair(walk_.excess(), value() + 1e-12 * std::abs(value())) <
                         std::pair(leg_.excess, leg_.value);
  if (is_record) {
    leg_.excess = walk_.excess();
    leg_.value = value();
    if (is_challenger_ || last_value_ == unlimited) {
      leg_.position = walk_.position();
    }
  }
  return is_record;
}

} // namespace tercet::local
