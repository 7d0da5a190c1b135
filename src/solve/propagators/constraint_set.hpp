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
  using Propagator::Propagator;

  bool propagate() final {
    while (has_news()) {
      wakes_.notice(trail(), next_event());
      spend(4);
    }
    // After a deduction the cheaper propagators go first.
    for (const int size = trail().size(); !wakes_.is_empty() && trail().size() == size;) {
      if (!filter(wakes_.take())) {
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
  }

private:
  WakeList wakes_;
};

} // namespace tercet::propagators
