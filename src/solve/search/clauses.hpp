#pragma once

#include "solve/search/trail.hpp"

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

namespace tercet::search {

/// Disjunctions of literals, propagated by two watched literals each.
class Clauses {
public:
  explicit Clauses(Trail& trail) : trail_(trail) {}

  /// Keeps a clause of two or more literals, none two on the same variable, and watches the first
  /// two. `glue` is the number of levels in a learned clause, and 0 for one that is kept for ever.
  /// Returns the detail for a reason.
  int add(std::span<const Literal> literals, int glue);
  [[nodiscard]] std::span<const Literal> literals(int clause) const {
    return {&arena_[clause + header_words], static_cast<std::size_t>(header(clause).size)};
  }

  /// Returns false at a conflict.
  bool propagate();
  /// One slow pass over the clauses that were not learned, for an audit. False at a conflict.
  bool propagate_given();
  void backtrack() { read_ = std::min(read_, trail_.size()); }

  /// The clause has taken part in the conflict of this number.
  void mark_used(int clause, std::int64_t conflict) {
    arena_[clause + 1] = Literal::from_bits(conflict);
  }
  /// At the root: drops what is settled there, and the half of the learned clauses that have gone
  /// unused for longest, unless their glue is at most `kept_glue`. Returns false at a conflict.
  bool reduce(int kept_glue);

  [[nodiscard]] int learned_count() const { return learned_; }
  [[nodiscard]] std::size_t literal_count() const { return arena_.size(); }
  [[nodiscard]] std::int64_t work() const { return work_; }

private:
  struct Header {
    int size;
    int glue;
  };
  /// A header, and the last conflict that the clause took part in.
  static constexpr int header_words = 2;

  struct Watch {
    Literal trigger; ///< The negation of the watched literal.
    Literal blocker; ///< Another of the clause's literals. If it holds, there is nothing to do.
    int clause = 0;
    bool is_binary = false;
  };

  [[nodiscard]] Header header(int clause) const {
    return std::bit_cast<Header>(arena_[clause].bits());
  }
  void watch(Literal literal, Literal blocker, int clause, bool is_binary) {
    watches_[(~literal).var().index].push_back({~literal, blocker, clause, is_binary});
  }
  bool wake(Literal before, Literal now);
  /// Returns false if no other literal can take the watch over.
  bool move_watch(Watch& visited);
  [[nodiscard]] std::uint64_t median_use(int kept_glue) const;

  Trail& trail_;
  std::vector<Literal> arena_;
  std::vector<std::vector<Watch>> watches_; ///< By the variable of the trigger.
  int read_ = 0;
  int learned_ = 0;
  std::int64_t work_ = 0;
};

} // namespace tercet::search
