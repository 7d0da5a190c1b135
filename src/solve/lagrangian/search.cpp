#include "solve/lagrangian/search.hpp"

#include <utility>

namespace tercet::lagrangian {

Search::Search(const Context& context)
    : context_(context), relaxation_(context), brancher_(context) {}

/// Bounds the current node and, if it stays open, chooses its branch.
Verdict Search::visit(const Round& round, Effort effort) {
  Node& node = current_.node;
  const std::optional<Decision> decision = std::exchange(current_.decision, std::nullopt);
  const double old_bound = node.bound;
  Verdict verdict = Verdict::closed;
  if (!decision || node.apply(context_.instance, *decision)) {
    verdict = relaxation_.tighten(node, round.ceiling, effort);
  }
  if (verdict == Verdict::open && !brancher_.choose(node, relaxation_, round.strategy, branch_)) {
    verdict = Verdict::closed;
  }
  // A failure that follows from forced decisions belongs to the last guess.
  if (const double room = relaxation_.cutoff() - old_bound; room > 0) {
    last_decision_ = decision ? decision : last_decision_;
    if (last_decision_ && (decision || verdict == Verdict::closed)) {
      brancher_.learn(*last_decision_,
                      verdict == Verdict::closed ? 1 : (node.bound - old_bound) / room);
    }
  }
  return verdict;
}

void Search::put_aside(const Decision& decision) {
  if (depth_ == stack_.size()) {
    stack_.emplace_back();
  }
  OpenNode& open = stack_[depth_++];
  stack_bytes_ -= open.node.bytes();
  open.node = current_.node;
  open.decision = decision;
  stack_bytes_ += open.node.bytes();
}

/// Follows the branch, leaving its last guess still to be applied. Returns false at a
/// contradiction.
bool Search::descend() {
  for (const Decision& decision : branch_.forced) {
    if (!current_.node.apply(context_.instance, decision)) {
      return false;
    }
  }
  for (const Decision& decision : branch_.guessed) {
    if (current_.decision && !current_.node.apply(context_.instance, *current_.decision)) {
      return false;
    }
    put_aside(decision.negated());
    current_.decision = decision;
  }
  return true;
}

Search::Progress Search::explore(Round& round, std::int64_t until) {
  constexpr std::ptrdiff_t most_bytes = std::ptrdiff_t{400} << 20U; // For all threads together.
  while (relaxation_.work() < until) {
    const Verdict verdict =
        round.spend_node() ? visit(round, std::exchange(effort_, node_effort)) : Verdict::stopped;
    if (verdict == Verdict::stopped) {
      return Progress::abandoned;
    }
    if (verdict == Verdict::closed || !descend()) {
      if (depth_ == 0) {
        return Progress::done;
      }
      OpenNode& next = stack_[--depth_];
      stack_bytes_ += current_.node.bytes() - next.node.bytes();
      std::swap(current_, next);
    }
    if (depth_ > 0 && round.wants_work()) { // The oldest node has the most under it.
      stack_bytes_ -= stack_.front().node.bytes();
      round.give(std::move(stack_.front()));
      stack_.pop_front();
      --depth_;
    }
    if (stack_bytes_ > most_bytes / context_.control.threads()) {
      stack_.clear();
      stack_bytes_ = 0;
      return Progress::abandoned;
    }
  }
  return Progress::paused;
}

bool Search::work_on(const std::shared_ptr<Round>& round, std::int64_t until) {
  while (held_ == round || round->take(current_)) {
    if (std::exchange(held_, round) != round) {
      effort_ = current_.decision ? node_effort : round_effort;
      depth_ = 0;
    }
    const Progress progress = explore(*round, until);
    if (progress == Progress::paused) {
      return true;
    }
    round->finish_node(progress == Progress::done);
    held_ = nullptr;
  }
  return false;
}

} // namespace tercet::lagrangian
