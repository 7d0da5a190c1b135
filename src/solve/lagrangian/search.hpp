#pragma once

#include "solve/lagrangian/branching.hpp"
#include "solve/lagrangian/relaxation.hpp"
#include "solve/lagrangian/round.hpp"

#include <deque>
#include <memory>
#include <optional>

namespace tercet::lagrangian {

/// One thread's depth-first search. What it learns about branching lasts from round to round.
class Search {
public:
  explicit Search(const Context& context);

  Relaxation& relaxation() { return relaxation_; }

  /// Searches until the relaxation's work reaches `until`. Returns false if it ran out of nodes
  /// first.
  bool work_on(const std::shared_ptr<Round>& round, std::int64_t until);

private:
  enum class Progress { paused, done, abandoned };

  Progress explore(Round& round, std::int64_t until);
  Verdict visit(const Round& round, Effort effort);
  bool descend();
  void put_aside(const Decision& decision);

  const Context& context_;
  Relaxation relaxation_;
  Brancher brancher_;
  Branch branch_;
  std::shared_ptr<Round> held_; ///< The round that the open nodes belong to, if there are any.
  Effort effort_ = round_effort;
  OpenNode current_;
  std::optional<Decision> last_decision_;
  std::deque<OpenNode> stack_; ///< Kept beyond `depth_`, to use their memory again.
  std::size_t depth_ = 0;
  std::ptrdiff_t stack_bytes_ = 0;
};

} // namespace tercet::lagrangian
