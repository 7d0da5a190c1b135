#pragma once

#include "solve/search/trail.hpp"

#include <optional>
#include <vector>

namespace tercet::search {

/// Chooses the next decision: the open Boolean that has been in most conflicts lately (VSIDS), with
/// the value that it prefers.
class Branching {
public:
  /// Makes a variable from 0 to 1 one to decide. Until conflicts say otherwise, those of the
  /// highest priority, which is from 0 to 1, come first.
  ///
  /// A Boolean that matters only if `gate` holds is decided after it, and keeps its preference
  /// while the gate is shut.
  void add(Var var, double priority, Literal gate);

  /// The literal's variable takes the value that makes it hold. Others than Booleans are ignored.
  void prefer(Literal literal) {
    if (is_boolean(literal.var())) {
      entries_[literal.var().index / 2].preferred = literal;
    }
  }
  /// Whether a Boolean that is undone prefers the value that it had.
  void save_phases(bool saves) { saves_phases_ = saves; }

  void bump(Var var);
  /// Makes later bumps count for more.
  void decay(double factor) { step_ /= factor; }

  /// For each literal that is undone.
  void release(Literal literal, const Trail& trail) {
    if (is_boolean(literal.var())) {
      const int number = literal.var().index / 2;
      if (saves_phases_ && trail.holds(entries_[number].gate)) {
        entries_[number].preferred = literal;
      }
      if (entries_[number].place == outside) {
        push(number);
      }
    }
  }

  std::optional<Literal> next(const Trail& trail);

private:
  static constexpr int outside = -1;
  static constexpr int not_boolean = -2;

  struct Entry {
    double activity = 0;
    Literal preferred;
    Literal gate;
    int place = not_boolean; ///< In the heap.
  };

  [[nodiscard]] bool is_boolean(Var var) const {
    return var.index / 2 < std::ssize(entries_) && entries_[var.index / 2].place != not_boolean;
  }
  void push(int number);
  void pop();
  void sift_up(int number);

  std::vector<Entry> entries_; ///< By variable.
  std::vector<int> heap_;
  double step_ = 1;
  bool saves_phases_ = true;
};

} // namespace tercet::search
