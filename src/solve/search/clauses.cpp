#include "solve/search/clauses.hpp"

#include <algorithm>
#include <utility>

namespace tercet::search {

int Clauses::add(std::span<const Literal> literals, int glue) {
  assert(literals.size() >= 2);
  watches_.resize(trail_.index_count());
  const int clause = static_cast<int>(arena_.size());
  const Header head{static_cast<int>(literals.size()), glue};
  arena_.push_back(Literal::from_bits(std::bit_cast<std::uint64_t>(head)));
  arena_.push_back(Literal::from_bits(0));
  arena_.insert(arena_.end(), literals.begin(), literals.end());
  watch(literals[0], literals[1], clause, literals.size() == 2);
  watch(literals[1], literals[0], clause, literals.size() == 2);
  learned_ += glue > 0 ? 1 : 0;
  work_ += 60;
  return clause;
}

inline bool Clauses::move_watch(Watch& visited) {
  Literal* const literals = &arena_[visited.clause + header_words];
  const int size = header(visited.clause).size;
  for (int at = 2; at < size; ++at) {
    if (!trail_.fails(literals[at])) {
      std::swap(literals[1], literals[at]);
      watch(literals[1], visited.blocker, visited.clause, false);
      work_ += 12 + at;
      return true;
    }
  }
  work_ += size;
  return false;
}

inline bool Clauses::wake(Literal before, Literal now) {
  std::vector<Watch>& watches = watches_[now.var().index];
  work_ += 20 + 3 * std::ssize(watches);
  // No watch moves to this list, since a clause has one literal at most on each variable.
  Watch* const end = watches.data() + watches.size();
  for (Watch *next = watches.data(), *last = end; next != last;) {
    Watch& visited = *next;
    if (visited.trigger > now || visited.trigger <= before || trail_.holds(visited.blocker)) {
      ++next;
      continue;
    }
    if (!visited.is_binary) {
      Literal* const literals = &arena_[visited.clause + header_words];
      visited.blocker = literals[0] == ~visited.trigger ? literals[1] : literals[0];
      literals[0] = visited.blocker;
      literals[1] = ~visited.trigger;
      if (!trail_.holds(visited.blocker) && move_watch(visited)) {
        visited = *--last;
        watches.pop_back();
        continue;
      }
    }
    if (!trail_.set(visited.blocker, {Reason::clause, visited.clause})) {
      return false;
    }
    ++next;
  }
  return true;
}

bool Clauses::propagate() {
  watches_.resize(trail_.index_count());
  while (read_ < trail_.size()) {
    const Trail::Event& event = trail_[read_++];
    if (!wake(event.before, event.literal)) {
      return false;
    }
  }
  return true;
}

bool Clauses::propagate_given() {
  const auto may_hold = [&](Literal literal) { return !trail_.fails(literal); };
  for (int clause = 0; clause < std::ssize(arena_); clause += header_words + header(clause).size) {
    const std::span<const Literal> own = literals(clause);
    if (header(clause).glue == 0 && std::ranges::count_if(own, may_hold) < 2) {
      const auto last = std::ranges::find_if(own, may_hold);
      if (last == own.end() || !trail_.set(*last, {Reason::clause, clause})) {
        return false;
      }
    }
  }
  return true;
}

std::uint64_t Clauses::median_use(int kept_glue) const {
  std::vector<std::uint64_t> uses{0};
  for (int clause = 0; clause < std::ssize(arena_); clause += header_words + header(clause).size) {
    if (header(clause).glue > kept_glue) {
      uses.push_back(arena_[clause + 1].bits());
    }
  }
  std::ranges::nth_element(uses, uses.begin() + std::ssize(uses) / 2);
  return uses[uses.size() / 2];
}

bool Clauses::reduce(int kept_glue) {
  assert(trail_.level() == 0);
  const std::uint64_t oldest_kept = median_use(kept_glue);
  const std::vector<Literal> old = std::exchange(arena_, {});
  arena_.reserve(old.size());
  for (std::vector<Watch>& watches : watches_) {
    watches.clear();
  }
  learned_ = 0;
  std::vector<Literal> open;
  for (const Literal* next = old.data(); next != old.data() + old.size();) {
    const auto [size, glue] = std::bit_cast<Header>(next[0].bits());
    const std::uint64_t used = next[1].bits();
    const std::span<const Literal> literals(next + header_words, size);
    next += header_words + size;
    if ((glue > kept_glue && used < oldest_kept) ||
        std::ranges::any_of(literals, [&](Literal literal) { return trail_.holds(literal); })) {
      continue;
    }
    open.clear();
    std::ranges::copy_if(literals, std::back_inserter(open),
                         [&](Literal literal) { return !trail_.fails(literal); });
    if (open.size() >= 2) {
      mark_used(add(open, glue), static_cast<std::int64_t>(used));
    } else if (!trail_.set(open.empty() ? never : open[0], {})) {
      return false;
    }
  }
  return true;
}

} // namespace tercet::search
