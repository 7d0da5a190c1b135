#include "solve/search/solver.hpp"

#include <tercet/error.hpp>

#include <algorithm>
#include <limits>
#include <string>
#include <utility>

namespace tercet::search {

Literal Solver::add_boolean(double priority, Literal gate) {
  const Var var = trail_.add_variable(0, 1);
  branching_.add(var, priority, gate);
  return at_least(var, 1);
}

int Solver::level_of_failure(Literal literal) const {
  return trail_.fails(literal) ? trail_[trail_.cause_of(~literal)].level
                               : std::numeric_limits<int>::max();
}

void Solver::add_clause(std::span<const Literal> literals, int glue) {
  std::vector<Literal>& clause = scratch_;
  clause.clear();
  for (const Literal literal : literals) {
    if (trail_.holds_at_root(literal)) {
      return;
    }
    if (!trail_.holds_at_root(~literal)) {
      clause.push_back(literal);
    }
  }
  std::ranges::sort(clause); // Of two literals on one variable, the weaker is enough.
  const auto share_variable = [](Literal a, Literal b) { return a.var() == b.var(); };
  clause.erase(std::unique(clause.begin(), clause.end(), share_variable), clause.end());
  if (clause.empty()) {
    is_infeasible_ = true;
  } else if (clause.size() == 1 && trail_.level() == 0) {
    trail_.set(clause[0], {});
  } else if (trail_.level() == 0) {
    clauses_.mark_used(clauses_.add(clause, glue), counts_.conflicts);
  } else {
    clause.resize(std::max<std::size_t>(clause.size(), 2), never);
    const auto level = [&](Literal one) { return one == never ? 0 : level_of_failure(one); };
    std::ranges::stable_sort(clause, std::greater<>(), level);
    const int added = clauses_.add(clause, 0);
    if (clause[1] == never) {
      late_clauses_.push_back({clause[0]});
    }
    if (trail_.fails(clause[1]) && !trail_.set(clause[0], {Reason::clause, added}) &&
        conflict_.empty()) {
      std::ranges::transform(clause, std::back_inserter(conflict_),
                             [](Literal one) { return ~one; });
    }
  }
}

void Solver::forbid_decisions() {
  std::vector<Literal> clause;
  clause.reserve(trail_.level());
  for (int level = 0; level < trail_.level(); ++level) {
    clause.push_back(~trail_[trail_.end_of(level)].literal);
  }
  backtrack(0);
  add_clause(clause);
}

std::int64_t Solver::work() const {
  std::int64_t work = work_ + clauses_.work() + analysis_.work();
  for (const auto& propagator : propagators_) {
    work += propagator->counts().work;
  }
  return work;
}

void Solver::explain(Literal literal, Reason reason, int event, std::vector<Literal>& why,
                     bool is_use) {
  if (reason.source == Reason::clause) {
    for (const Literal other : clauses_.literals(reason.detail)) {
      if (other.var() != literal.var()) {
        why.push_back(~other);
      }
    }
    if (is_use) {
      clauses_.mark_used(reason.detail, counts_.conflicts);
    }
    return;
  }
  const auto first = std::ssize(why);
  propagators_[reason.source]->explain(literal, reason.detail, event, why);
  if (audit_ != nullptr) {
    Audit::Claim claim{reason.source, {why.begin() + first, why.end()}};
    for (const Literal part : claim.impossible) {
      if (trail_.low_before(part.var(), event) < part.value()) {
        throw InternalError(std::string(propagators_[reason.source]->name()) +
                            " gave a reason that did not hold");
      }
    }
    claim.impossible.push_back(~literal);
    audit_->claims.push_back(std::move(claim));
  }
}

Solver::Propagation Solver::propagate() {
  // Rules can push each other by tiny steps for a long time, and the clock must be read meanwhile.
  constexpr int most_rounds = 2000;
  const int most_events = trail_.size() + 100'000 + 20 * trail_.index_count();
  for (int round = 0; round < most_rounds && trail_.size() < most_events; ++round) {
    bool is_consistent = clauses_.propagate();
    const int size = trail_.size();
    for (auto rule = propagators_.begin();
         rule != propagators_.end() && is_consistent && trail_.size() == size; ++rule) {
      is_consistent = (*rule)->propagate();
    }
    work_ += 30;
    if (!is_consistent) {
      const Trail::Event failure = trail_.failure();
      const Literal opposite = trail_.bound(-failure.literal.var());
      conflict_.assign(1, failure.reason.source == Reason::clause ? ~failure.literal : opposite);
      explain(~conflict_[0], failure.reason, trail_.size(), conflict_, true);
      return Propagation::conflict;
    }
    if (trail_.size() == size) {
      return Propagation::done;
    }
  }
  return Propagation::unfinished;
}

void Solver::backtrack(int level) {
  if (level >= trail_.level()) {
    return;
  }
  work_ += 25 * static_cast<std::int64_t>(trail_.size() - trail_.end_of(level));
  for (int event = trail_.end_of(level); event < trail_.size(); ++event) {
    branching_.release(trail_[event].literal, trail_);
  }
  trail_.backtrack(level);
  assumed_ = 0;
  clauses_.backtrack();
  for (const auto& propagator : propagators_) {
    propagator->backtrack();
  }
  if (level == 0 && audit_ != nullptr) {
    recheck_reasons();
  }
}

// NOLINTNEXTLINE(misc-no-recursion): `backtrack` calls back with no claims left.
void Solver::recheck_reasons() {
  for (const auto& [number, impossible] : std::exchange(audit_->claims, {})) {
    Propagator& rule = *propagators_[number];
    trail_.open_level();
    bool is_consistent =
        std::ranges::all_of(impossible, [&](Literal literal) { return trail_.set(literal, {}); });
    for (int size = 0; is_consistent && size != trail_.size();) {
      size = trail_.size();
      for (int cheaper = 0; cheaper <= number && is_consistent; ++cheaper) {
        is_consistent = propagators_[cheaper]->propagate();
      }
      is_consistent = is_consistent && (size != trail_.size() || clauses_.propagate_given());
    }
    backtrack(0);
    ++audit_->reasons_checked;
    if (is_consistent) {
      throw InternalError(std::string(rule.name()) + " gave a reason that it cannot derive again");
    }
  }
}

void Solver::adopt_clause(std::span<const Literal> literals, int glue) {
  assert(trail_.level() == 0);
  add_clause(literals, glue);
}

bool Solver::learn() {
  ++counts_.conflicts;
  const Analysis::Lesson& lesson = analysis_.learn(conflict_);
  conflict_.clear();
  if (audit_ != nullptr && audit_->holds_in_solution) {
    ++audit_->clauses_checked;
    if (std::ranges::none_of(lesson.clause, audit_->holds_in_solution)) {
      throw InternalError("a learned clause excludes a known solution");
    }
  }
  backtrack(lesson.level);
  if (lesson.clause.empty()) {
    return false;
  }
  counts_.learned_literals += std::ssize(lesson.clause);
  if (on_lesson_) {
    on_lesson_(lesson);
  }
  Reason reason;
  if (lesson.clause.size() > 1) {
    reason = {Reason::clause, clauses_.add(lesson.clause, lesson.glue)};
    clauses_.mark_used(reason.detail, counts_.conflicts);
  }
  trail_.set(lesson.clause[0], reason);
  branching_.decay(parameters_.activity_decay);
  return true;
}

bool Solver::restart() {
  backtrack(0);
  conflict_.clear();
  last_restart_ = counts_.conflicts;
  cut_at_.reset();
  assumed_ = 0;
  for (const std::vector<Literal>& clause : std::exchange(late_clauses_, {})) {
    add_clause(clause);
  }
  if (!is_infeasible_ && clauses_.learned_count() > most_learned_) {
    is_infeasible_ = !clauses_.reduce(static_cast<int>(parameters_.kept_glue));
    most_learned_ =
        std::max(most_learned_, 1.0 * clauses_.learned_count()) + parameters_.clause_limit_growth;
  }
  is_infeasible_ = is_infeasible_ || propagate() == Propagation::conflict;
  return !is_infeasible_;
}

Literal Solver::next_assumption(std::span<const Literal> assumptions) {
  while (assumed_ < assumptions.size() && trail_.holds(assumptions[assumed_])) {
    ++assumed_;
  }
  return assumed_ < assumptions.size() ? assumptions[assumed_] : always;
}

Solver::Status Solver::search(std::int64_t until, std::span<const Literal> assumptions) {
  constexpr int steps_per_look = 16;
  for (int step = 1; !is_infeasible_; ++step) {
    if (step % steps_per_look == 0 && work() >= until) {
      return Status::paused;
    }
    const Propagation outcome = conflict_.empty() ? propagate() : Propagation::conflict;
    if (outcome == Propagation::unfinished) {
      return Status::paused;
    }
    if (outcome == Propagation::conflict) {
      is_infeasible_ = !learn();
      continue;
    }
    const bool is_due = static_cast<double>(counts_.conflicts - last_restart_) >= restart_length_;
    const Literal assumption = next_assumption(assumptions);
    has_refuted_ = trail_.fails(assumption);
    if (is_due || has_refuted_ || counts_.conflicts >= cut_at_.value_or(counts_.conflicts + 1)) {
      counts_.restarts += is_due ? 1 : 0;
      restart_length_ *= is_due ? parameters_.restart_growth : 1;
      return restart() ? Status::restarted : Status::infeasible;
    }
    const std::optional<Literal> decision =
        trail_.holds(assumption) ? branching_.next(trail_) : assumption;
    if (!decision) {
      return Status::assigned;
    }
    ++counts_.decisions;
    work_ += 100;
    trail_.open_level();
    trail_.set(*decision, {});
  }
  return Status::infeasible;
}

} // namespace tercet::search
