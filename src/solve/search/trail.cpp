#include "solve/search/trail.hpp"

namespace tercet::search {

Var Trail::add_variable(Value low, Value high) {
  assert(-max_value <= low && low <= high && high <= max_value);
  assert(index_count() < 2 * max_variables);
  const Var var{index_count()};
  for (const Literal literal : {at_least(var, low), at_most(var, high)}) {
    bounds_.push_back(literal);
    root_bounds_.push_back(literal);
    last_.push_back(no_event);
  }
  return var;
}

Value Trail::low_before(Var var, int event) const {
  Literal literal = bound(var);
  for (int at = last_[var.index]; at >= event; at = events_[at].previous) {
    literal = events_[at].before;
  }
  return literal.value();
}

int Trail::last_before(Var var, int event) const {
  int at = last_[var.index];
  while (at >= event) {
    at = events_[at].previous;
  }
  return at;
}

void Trail::backtrack(int level) {
  const Level kept = levels_[level];
  for (int at = size() - 1; at >= kept.events; --at) {
    const Event& event = events_[at];
    bounds_[event.before.var().index] = event.before;
    last_[event.before.var().index] = event.previous;
  }
  events_.resize(kept.events);
  notes_.resize(kept.notes);
  levels_.resize(level);
}

int Trail::note(std::span<const Literal> literals) {
  const int detail = static_cast<int>(notes_.size());
  notes_.push_back(Literal::from_bits(literals.size()));
  notes_.insert(notes_.end(), literals.begin(), literals.end());
  return detail;
}

} // namespace tercet::search
