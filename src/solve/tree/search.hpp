#pragma once

#include "solve/tree/round.hpp"

#include <deque>
#include <memory>
#include <optional>

namespace tercet::tree {

/// One thread's depth-first search. What it learns about branching lasts from round to round.
class Search {
public:
  explicit Search(const relaxation::Root& root);

  void add_statistics(Statistics& statistics, std::string_view engine) const;
  /// In rough nanoseconds.
  [[nodiscard]] std::int64_t work() const { return work_ + relaxation_.work(); }

  /// Searches until `work()` reaches `until`. Returns false if it ran out of nodes
  /// first.
  bool work_on(const std::shared_ptr<Round>& round, std::int64_t until);

private:
  enum class Progress { paused, done, abandoned };

  Progress explore(Round& round, std::int64_t until);
  relaxation::Verdict visit(Round& round);
  bool descend();
  void put_aside(const Decision& decision);

  const relaxation::Root& root_;
  relaxation::Relaxation relaxation_;
  Brancher brancher_;
  Branch branch_;
  std::shared_ptr<Round> held_; ///< The round that the open nodes belong to, if there are any.
  bool is_at_root_ = true;
  OpenNode current_;
  std::optional<Decision> last_decision_;
  std::deque<OpenNode> stack_; ///< Kept beyond `depth_`, to use their memory again.
  std::size_t depth_ = 0;
  std::ptrdiff_t stack_bytes_ = 0;
  std::int64_t nodes_ = 0;
  std::int64_t forced_ = 0;
  std::array<std::int64_t, 5> guessed_{}; ///< By kind of decision.
  std::int64_t work_ = 0;
};

} // namespace tercet::tree
