#pragma once

#include "solve/propagators/wake_list.hpp"
#include "solve/search/propagator.hpp"

namespace tercet::propagators {

using search::Literal;
using search::Value;
using search::Var;

/// A propagator for many constraints of one kind, each of which is looked at as a whole.
class ConstraintSet : public search::Propagator {
public:
  /// A constraint that keeps deducing nothing sits out more and more of its wakings, up to this
  /// many in a row. So only those that the others imply may be given a rest.
  ConstraintSet(search::Trail& trail, int number, int longest_rest = 0)
      : Propagator(trail, number), longest_rest_(longest_rest) {}

  bool propagate() final {
    while (has_news() && !rests_.empty()) {
      wakes_.notice(trail(), next_event());
      spend(4);
    }
    // After a deduction the cheaper propagators go first.
    for (const int size = trail().size(); !wakes_.is_empty() && trail().size() == size;) {
      const int constraint = wakes_.take();
      Rest& rest = rests_[constraint];
      if (rest.left-- > 0 && trail().level() > 0) {
        continue;
      }
      const bool is_consistent = filter(constraint);
      rest.misses = is_consistent && trail().size() == size
                        ? std::min(rest.misses + 1, misses_per_rest * longest_rest_)
                        : rest.misses / 4;
      rest.left = rest.misses / misses_per_rest;
      if (!is_consistent) {
        return false;
      }
    }
    return true;
  }

  void backtrack() final {
    Propagator::backtrack();
    wakes_.clear();
  }

protected:
  /// Returns false at a conflict.
  virtual bool filter(int constraint) = 0;

  /// At the root.
  void watch(Var var, int constraint, Literal when = search::always) {
    wakes_.watch(var, constraint, when);
    rests_.resize(std::max<std::size_t>(rests_.size(), constraint + 1));
  }

private:
  struct Rest {
    int misses = 0;
    int left = 0;
  };
  static constexpr int misses_per_rest = 8;

  int longest_rest_;
  std::vector<Rest> rests_; ///< By constraint.
  WakeList wakes_;
};

} // namespace tercet::propagators
