#pragma once

#include "solve/search/branching.hpp"
#include "solve/search/trail.hpp"

#include <cstdint>
#include <vector>

namespace tercet::search {

class Solver;

/// Turns a conflict into a clause. It replaces the latest literal of the conflict by its reason
/// until one literal of the last level is left, the first unique implication point.
class Analysis {
public:
  struct Lesson {
    /// The first is open at `level`, where all the others fail. The second fails last.
    std::vector<Literal> clause;
    int level = 0;
    int glue = 0; ///< How many levels the clause spans.
  };

  Analysis(Solver& solver, const Trail& trail, Branching& branching)
      : solver_(solver), trail_(trail), branching_(branching) {}

  /// `conflict` holds literals that hold, but cannot all. The clause is empty if they hold at the
  /// root.
  const Lesson& learn(const std::vector<Literal>& conflict);

  [[nodiscard]] std::int64_t work() const { return work_; }

private:
  /// What the analysis knows of an event.
  struct Mark {
    Literal needed;  ///< The strongest literal that the conflict needs of it; `always` for none.
    Literal implied; ///< The clause implies this literal of it.
    Literal not_implied; ///< It was not shown to imply this one, or any stronger.
  };

  void require(Literal literal);
  int resolve();
  void minimise();
  bool is_implied(Literal literal, int event, int before, int depth);
  Mark& touch(int event);

  Solver& solver_;
  const Trail& trail_;
  Branching& branching_;
  std::vector<Mark> marks_;
  std::vector<int> touched_;
  std::vector<int> earlier_;   ///< The needed events below the conflict's level.
  std::vector<int> strongest_; ///< By variable: its latest such event.
  std::vector<bool> has_level_;
  std::vector<Literal> why_;
  int level_ = 0;
  int open_ = 0; ///< Needed events at the conflict's level.
  Lesson lesson_;
  std::int64_t work_ = 0;
};

} // namespace tercet::search
