#pragma once

#include "solve/search/literal.hpp"

#include <cassert>
#include <span>
#include <vector>

namespace tercet::search {

/// Why a bound was raised.
struct Reason {
  static constexpr int decision = -1;
  static constexpr int clause = -2;

  int source = decision; ///< One of the above, or the number of a propagator.
  int detail = 0;        ///< The source's own note.
};

/// The bounds of all variables, and the changes that led to them, in order.
class Trail {
public:
  static constexpr int no_event = -1;

  struct Event {
    Literal literal;
    Literal before;
    int previous = no_event; ///< On the same variable.
    int level = 0;           ///< How many decisions were in force.
    Reason reason;
  };

  Trail() { add_variable(0, 0); }

  Var add_variable(Value low, Value high);
  /// Twice the number of variables, for tables by `Var::index`.
  [[nodiscard]] int index_count() const { return static_cast<int>(bounds_.size()); }

  [[nodiscard]] Literal bound(Var var) const { return bounds_[var.index]; }
  [[nodiscard]] Value low(Var var) const { return bound(var).value(); }
  [[nodiscard]] Value high(Var var) const { return -low(-var); }
  [[nodiscard]] bool holds(Literal literal) const { return literal <= bound(literal.var()); }
  [[nodiscard]] bool fails(Literal literal) const { return holds(~literal); }
  [[nodiscard]] bool is_open(Literal literal) const { return !holds(literal) && !fails(literal); }

  /// Before any decision.
  [[nodiscard]] Value root_low(Var var) const { return root_bounds_[var.index].value(); }
  [[nodiscard]] bool holds_at_root(Literal literal) const {
    return literal <= root_bounds_[literal.var().index];
  }
  /// Just before the event of this number.
  [[nodiscard]] Value low_before(Var var, int event) const;
  /// The last event on the variable before this one.
  [[nodiscard]] int last_before(Var var, int event) const;
  /// The event that made the literal hold. It must hold, but not at the root.
  [[nodiscard]] int cause_of(Literal literal) const {
    assert(holds(literal) && !holds_at_root(literal));
    int event = last_[literal.var().index];
    while (events_[event].before >= literal) {
      event = events_[event].previous;
    }
    return event;
  }

  /// Returns false if the literal fails, which is a conflict: `failure` then holds it.
  bool set(Literal literal, Reason reason) {
    const int index = literal.var().index;
    if (literal <= bounds_[index]) {
      return true;
    }
    if (fails(literal)) {
      failure_ = {.literal = literal, .reason = reason};
      return false;
    }
    events_.push_back({literal, bounds_[index], last_[index], level(), reason});
    last_[index] = size() - 1;
    bounds_[index] = literal;
    if (levels_.empty()) {
      root_bounds_[index] = literal;
    }
    return true;
  }
  [[nodiscard]] const Event& failure() const { return failure_; }

  [[nodiscard]] int size() const { return static_cast<int>(events_.size()); }
  [[nodiscard]] const Event& operator[](int event) const { return events_[event]; }
  [[nodiscard]] int level() const { return static_cast<int>(levels_.size()); }
  /// The number of the decision that follows this level.
  [[nodiscard]] int end_of(int level) const { return levels_[level].events; }

  void open_level() { levels_.push_back({size(), static_cast<int>(notes_.size())}); }
  void backtrack(int level);

  /// Keeps literals until the level is undone, for a propagator that explains itself at once.
  /// Returns a detail for the reason.
  int note(std::span<const Literal> literals);
  [[nodiscard]] std::span<const Literal> noted(int detail) const {
    return {notes_.data() + detail + 1, notes_[detail].bits()};
  }

private:
  struct Level {
    int events = 0;
    int notes = 0;
  };

  std::vector<Literal> bounds_;
  std::vector<Literal> root_bounds_;
  std::vector<int> last_;
  std::vector<Event> events_;
  std::vector<Level> levels_;
  std::vector<Literal> notes_; ///< Each is a count, and then that many literals.
  Event failure_;
};

} // namespace tercet::search
