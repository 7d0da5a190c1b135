#include "solve/tree/search.hpp"

#include <utility>

namespace tercet::tree {

using relaxation::Verdict;

Search::Search(const relaxation::Root& root)
    : root_(root), relaxation_(root), brancher_(root, relaxation_) {}

/// Bounds the current node and, if it stays open, chooses its branch.
Verdict Search::visit(Round& round) {
  const Parameters& parameters = root_.incumbent.parameters();
  Node& node = current_.node;
  const std::optional<Decision> decision = std::exchange(current_.decision, std::nullopt);
  const double old_bound = node.bound;
  Verdict verdict = Verdict::closed;
  ++nodes_;
  work_ += 100;
  if (!decision || decision->apply(root_.index.blocks, node)) {
    relaxation::Climb climb{static_cast<int>(parameters.node_steps)};
    if (std::exchange(is_at_root_, false)) {
      climb = {static_cast<int>(parameters.round_steps), 4,
               static_cast<int>(parameters.steps_between_loads)};
    }
    verdict = relaxation_.tighten(node, round.ceiling, climb);
  }
  if (verdict == Verdict::open) {
    const Brancher::Finding finding = brancher_.choose(node, round.strategy, branch_);
    verdict = finding == Brancher::Finding::branch ? Verdict::open : Verdict::closed;
    if (finding == Brancher::Finding::doubt) {
      round.doubt(node.bound);
    }
    work_ += 150 * root_.index.activity_count() + node.bytes() / 8;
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
  forced_ += std::ssize(branch_.forced);
  for (const Decision& decision : branch_.forced) {
    if (!decision.apply(root_.index.blocks, current_.node)) {
      return false;
    }
  }
  for (const Decision& decision : branch_.guessed) {
    if (current_.decision && !current_.decision->apply(root_.index.blocks, current_.node)) {
      return false;
    }
    ++guessed_.at(static_cast<int>(decision.kind));
    put_aside(decision.negated());
    current_.decision = decision;
  }
  return true;
}

Search::Progress Search::explore(Round& round, std::int64_t until) {
  while (work() < until) {
    const Verdict verdict = round.spend_node() ? visit(round) : Verdict::stopped;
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
    if (static_cast<double>(stack_bytes_ * root_.incumbent.control().threads()) >
        root_.incumbent.parameters().most_node_bytes) {
      stack_.clear();
      stack_bytes_ = 0;
      return Progress::abandoned;
    }
  }
  return Progress::paused;
}

void Search::add_statistics(Statistics& statistics, std::string_view engine) const {
  statistics.add(engine, "nodes", nodes_);
  statistics.add(engine, "forced decisions", forced_);
  for (std::size_t kind = 0; const char* name : {"modes", "options", "sites", "places", "orders"}) {
    statistics.add(engine, std::string("branches on ") + name, guessed_.at(kind++));
  }
  relaxation_.add_statistics(statistics, engine);
}

bool Search::work_on(const std::shared_ptr<Round>& round, std::int64_t until) {
  while (held_ == round || round->take(current_)) {
    if (std::exchange(held_, round) != round) {
      is_at_root_ = !current_.decision;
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

} // namespace tercet::tree
