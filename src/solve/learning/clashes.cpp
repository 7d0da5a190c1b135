#include "solve/learning/orders.hpp"

#include <algorithm>
#include <set>
#include <utility>

// Finds what the earliest times run together that cannot run together.

namespace tercet::learning {

void Orders::list_present(const compile::Resource& resource) {
  const search::Trail& trail = solver_.trail();
  present_.clear();
  for (const compile::Use& use : resource.uses) {
    if (trail.holds(options_.literal(use.when))) {
      present_.push_back(&use);
    }
  }
  std::ranges::stable_sort(present_, {}, [&](const compile::Use* use) {
    return trail.low(times_.start(use->activity));
  });
  work_ += 5 * std::ssize(resource.uses) + 4 * std::ssize(present_) * std::ssize(present_);
}

bool Orders::overlap(int first, int second, Value run) const {
  return !times_.is_in_order(first, second, -clock_.shift(run)) &&
         !times_.is_in_order(second, first, -clock_.shift(-run));
}

bool Orders::forbid_overlaps(const compile::Resource& resource) {
  list_present(resource);
  constexpr int most_for_one = 6;
  bool has_found = false;
  for (auto first = present_.begin(); first != present_.end(); ++first) {
    int found = 0;
    for (auto second = first + 1; second != present_.end() && found < most_for_one; ++second) {
      if ((*first)->amount + (*second)->amount <= resource.capacity) {
        continue;
      }
      const Value run = times_.last_run_before_end((*first)->activity, (*second)->activity);
      if (overlap((*first)->activity, (*second)->activity, run)) {
        add_pair((*first)->activity, (*second)->activity, run);
        has_found = true;
        ++found;
      }
    }
  }
  return has_found;
}

/// Adds candidates from `next` on that overlap all in the crowd, until they need more than `room`.
// NOLINTNEXTLINE(misc-no-recursion): as deep as the resource has room for activities.
bool Orders::gather(std::size_t next, double room, std::vector<Member>& crowd) {
  double rest = 0;
  for (std::size_t at = next; at < candidates_.size(); ++at) {
    rest += candidates_[at].use->amount;
  }
  for (; room >= 0 && rest > room; rest -= candidates_[next++].use->amount) {
    if (next == candidates_.size()) {
      break;
    }
    const Member& candidate = candidates_[next];
    work_ += 10 * std::ssize(crowd);
    const auto overlaps = [&](const Member& member) {
      return overlap(member.use->activity, candidate.use->activity, candidate.run - member.run);
    };
    if (std::ranges::all_of(crowd, overlaps)) {
      crowd.push_back(candidate);
      if (gather(next + 1, room - candidate.use->amount, crowd)) {
        return true;
      }
      crowd.pop_back();
    }
  }
  return room < 0;
}

bool Orders::forbid_crowds(const compile::Resource& resource) {
  list_present(resource);
  const search::Trail& trail = solver_.trail();
  const Value period = clock_.period();
  std::vector<std::vector<Member>> crowds;
  std::set<const compile::Use*> crowded;
  for (const compile::Use* newcomer : present_) {
    const Value moment = trail.low(times_.start(newcomer->activity));
    candidates_.clear();
    for (const compile::Use* use : present_) {
      const Value start = trail.low(times_.start(use->activity));
      const Value run = period == 0 ? 0 : divided_down(moment - start, period);
      const bool runs_then =
          start + run * period <= moment && overlap(newcomer->activity, use->activity, run);
      if (use != newcomer && runs_then && !crowded.contains(use)) {
        candidates_.push_back({use, run});
      }
    }
    std::ranges::stable_sort(candidates_, std::greater<>(),
                             [](const Member& one) { return one.use->amount; });
    std::vector<Member> crowd{{newcomer}};
    if (gather(0, resource.capacity - newcomer->amount, crowd)) {
      crowded.insert(newcomer);
      crowds.push_back(std::move(crowd));
    }
  }
  for (const std::vector<Member>& crowd : crowds) {
    forbid_crowd(crowd);
  }
  return !crowds.empty();
}

/// Intervals that meet two by two all meet at one instant. So one is elsewhere, or two are in
/// order.
void Orders::forbid_crowd(const std::vector<Member>& crowd) {
  std::vector<Literal> clause;
  for (const Member& first : crowd) {
    clause.push_back(~options_.literal(first.use->when));
    for (const Member& second : crowd) {
      if (first.use != second.use) {
        clause.push_back(order(first.use->activity, second.use->activity, second.run - first.run,
                               search::always, false));
      }
    }
  }
  solver_.add_clause(clause);
  work_ += 500 * std::ssize(clause);
  ++crowds_;
}

bool Orders::forbid_clashes() {
  bool has_found = false;
  for (const compile::Resource& resource : network_.resources) {
    if (resource.scope != compile::Resource::Scope::implied) {
      has_found = forbid_overlaps(resource) || has_found;
    }
  }
  if (has_found) {
    return true;
  }
  for (const compile::Resource& resource : network_.resources) {
    if (resource.scope != compile::Resource::Scope::implied && !resource.is_exclusive()) {
      has_found = forbid_crowds(resource) || has_found;
    }
  }
  return has_found;
}

} // namespace tercet::learning
