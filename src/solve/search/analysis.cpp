#include "solve/search/analysis.hpp"

#include "solve/search/solver.hpp"

#include <algorithm>

namespace tercet::search {

inline Analysis::Mark& Analysis::touch(int event) {
  touched_.push_back(event);
  return marks_[event];
}

inline void Analysis::require(Literal literal) {
  if (trail_.holds_at_root(literal)) {
    return;
  }
  const int event = trail_.cause_of(literal);
  if (marks_[event].needed != always) {
    marks_[event].needed = std::max(marks_[event].needed, literal);
    return;
  }
  touch(event).needed = literal;
  branching_.bump(literal.var());
  if (trail_[event].level == level_) {
    ++open_;
  } else {
    earlier_.push_back(event);
  }
}

/// Returns the one event of the conflict's level that is left.
int Analysis::resolve() {
  for (int event = trail_.size() - 1;; --event) {
    if (marks_[event].needed == always) {
      continue;
    }
    if (--open_ == 0) {
      return event;
    }
    why_.clear();
    solver_.explain(marks_[event].needed, trail_[event].reason, event, why_, true);
    work_ += 30 + 15 * std::ssize(why_);
    for (const Literal literal : why_) {
      require(literal);
    }
  }
}

/// Whether the reason for a literal of the event follows from needed events that come `before`.
// NOLINTNEXTLINE(misc-no-recursion): the depth is limited.
bool Analysis::is_implied(Literal literal, int event, int before, int depth) {
  if (trail_[event].reason.source == Reason::decision ||
      depth > solver_.parameters().minimising_depth) {
    return false;
  }
  const std::size_t first = why_.size();
  solver_.explain(literal, trail_[event].reason, event, why_, false);
  work_ += 20 + 8 * static_cast<std::int64_t>(why_.size() - first);
  bool all_follow = true;
  for (std::size_t at = first; at < why_.size() && all_follow; ++at) {
    const Literal part = why_[at];
    if (trail_.holds_at_root(part)) {
      continue;
    }
    if (const int strongest = strongest_[part.var().index];
        strongest != Trail::no_event && strongest < before && marks_[strongest].needed >= part) {
      continue;
    }
    const int cause = trail_.cause_of(part);
    if (marks_[cause].implied >= part) {
      continue;
    }
    const Literal refuted = marks_[cause].not_implied;
    all_follow = has_level_[trail_[cause].level] && (refuted == always || part < refuted) &&
                 is_implied(part, cause, before, depth + 1);
    Mark& mark = touch(cause);
    if (all_follow) {
      mark.implied = part;
    } else if (refuted == always || part < refuted) {
      mark.not_implied = part;
    }
  }
  why_.resize(first);
  return all_follow;
}

/// Adds the earlier literals to the clause, less those that the others imply. Each leans only on
/// those before it, so no two can drop each other.
void Analysis::minimise() {
  std::ranges::sort(earlier_);
  for (const int event : earlier_) {
    strongest_[trail_[event].literal.var().index] = event;
    has_level_[trail_[event].level] = true;
  }
  const Var asserted = (~lesson_.clause[0]).var();
  for (const int event : earlier_) {
    const Literal needed = marks_[event].needed;
    if (strongest_[needed.var().index] == event && needed.var() != asserted &&
        !is_implied(needed, event, event, 0)) {
      lesson_.clause.push_back(~needed);
      lesson_.glue += trail_[event].level != lesson_.level ? 1 : 0;
      lesson_.level = trail_[event].level;
    }
  }
  std::reverse(lesson_.clause.begin() + 1, lesson_.clause.end());
  for (const int event : earlier_) {
    strongest_[trail_[event].literal.var().index] = Trail::no_event;
    has_level_[trail_[event].level] = false;
  }
}

const Analysis::Lesson& Analysis::learn(const std::vector<Literal>& conflict) {
  lesson_.clause.clear();
  lesson_.level = 0;
  lesson_.glue = 1;
  level_ = 0;
  for (const Literal literal : conflict) {
    if (!trail_.holds_at_root(literal)) {
      level_ = std::max(level_, trail_[trail_.cause_of(literal)].level);
    }
  }
  if (level_ == 0) {
    return lesson_;
  }
  marks_.resize(std::max<std::size_t>(marks_.size(), trail_.size()));
  has_level_.resize(std::max<std::size_t>(has_level_.size(), level_));
  strongest_.resize(trail_.index_count(), Trail::no_event);
  for (const Literal literal : conflict) {
    require(literal);
  }
  lesson_.clause.push_back(~marks_[resolve()].needed);
  minimise();
  for (const int event : touched_) {
    marks_[event] = {};
  }
  touched_.clear();
  earlier_.clear();
  return lesson_;
}

} // namespace tercet::search
