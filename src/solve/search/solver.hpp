#pragma once

#include "solve/parameters.hpp"
#include "solve/search/analysis.hpp"
#include "solve/search/audit.hpp"
#include "solve/search/branching.hpp"
#include "solve/search/clauses.hpp"
#include "solve/search/propagator.hpp"

#include <functional>
#include <initializer_list>
#include <memory>

namespace tercet::search {

/// A clause-learning search over integer bounds (lazy clause generation). It decides Booleans only.
/// Once all are decided, the lower bounds of the other variables are a solution.
class Solver {
public:
  enum class Status {
    paused,
    restarted,  ///< It is back at the root.
    assigned,   ///< Every Boolean has a value, and no propagator objects.
    infeasible, ///< For good.
  };
  struct Counts {
    std::int64_t decisions = 0;
    std::int64_t conflicts = 0;
    std::int64_t restarts = 0;
    std::int64_t learned_literals = 0;
  };

  explicit Solver(const Parameters& parameters, Audit* audit = nullptr)
      : parameters_(parameters), audit_(audit), restart_length_(parameters.first_restart),
        most_learned_(parameters.first_clause_limit) {}

  // Variables and clauses may be added at any level.
  Var add_integer(Value low, Value high) { return trail_.add_variable(low, high); }
  Literal add_boolean(double priority, Literal gate = always);
  void add_clause(std::span<const Literal> literals) { add_clause(literals, 0); }
  void add_clause(std::initializer_list<Literal> literals) {
    add_clause({literals.begin(), literals.end()}, 0);
  }
  /// At the root: a clause that another solver has learned, and that this one may drop again.
  void adopt_clause(std::span<const Literal> literals, int glue);
  /// Is called with each clause that is learned.
  void on_lesson(std::function<void(const Analysis::Lesson&)> listener) {
    on_lesson_ = std::move(listener);
  }
  /// Propagators run in the order in which they are added, so the cheap ones should come first.
  template <class Rule, class... Arguments> Rule& add_propagator(Arguments&&... arguments) {
    auto rule = std::make_unique<Rule>(trail_, static_cast<int>(propagators_.size()),
                                       std::forward<Arguments>(arguments)...);
    Rule& added = *rule;
    propagators_.push_back(std::move(rule));
    return added;
  }

  /// Searches until `work()` reaches `until`. The assumptions are its first decisions, and it
  /// restarts once they cannot all hold.
  Status search(std::int64_t until, std::span<const Literal> assumptions = {});
  /// Whether that was why it last restarted.
  [[nodiscard]] bool has_refuted() const { return has_refuted_; }
  /// The next restart comes after at most this many conflicts.
  void cut_short(std::int64_t conflicts) { cut_at_ = counts_.conflicts + conflicts; }
  /// Goes back to the root and propagates there. Returns false if there is no solution.
  bool restart();
  /// No later solution may make all the decisions that are now in force.
  void forbid_decisions();

  [[nodiscard]] const Trail& trail() const { return trail_; }
  Branching& branching() { return branching_; }
  [[nodiscard]] const Parameters& parameters() const { return parameters_; }
  [[nodiscard]] const Counts& counts() const { return counts_; }
  [[nodiscard]] const auto& propagators() const { return propagators_; }
  [[nodiscard]] std::size_t literal_count() const { return clauses_.literal_count(); }
  /// In rough nanoseconds.
  [[nodiscard]] std::int64_t work() const;

  /// Appends literals that held before the event, and that imply `literal`.
  void explain(Literal literal, Reason reason, int event, std::vector<Literal>& why, bool is_use);

private:
  enum class Propagation { done, conflict, unfinished };

  void add_clause(std::span<const Literal> literals, int glue);
  Propagation propagate();
  /// Returns false if the conflict is at the root.
  bool learn();
  void backtrack(int level);
  void recheck_reasons();
  /// The first that does not hold, or `always`.
  Literal next_assumption(std::span<const Literal> assumptions);
  [[nodiscard]] int level_of_failure(Literal literal) const;

  const Parameters& parameters_;
  Audit* audit_;
  Trail trail_;
  Clauses clauses_{trail_};
  Branching branching_;
  Analysis analysis_{*this, trail_, branching_};
  std::vector<std::unique_ptr<Propagator>> propagators_;
  std::function<void(const Analysis::Lesson&)> on_lesson_;

  /// Clauses that were added above the root, and that no watch would wake once it is undone.
  std::vector<std::vector<Literal>> late_clauses_;
  std::vector<Literal> conflict_; ///< Not empty while a conflict waits to be analysed.
  std::vector<Literal> scratch_;
  bool is_infeasible_ = false;
  bool has_refuted_ = false;
  std::size_t assumed_ = 0; ///< So many of the assumptions are known to hold.

  Counts counts_;
  std::int64_t work_ = 0;
  std::int64_t last_restart_ = 0;
  std::optional<std::int64_t> cut_at_;
  double restart_length_;
  double most_learned_;
};

} // namespace tercet::search
