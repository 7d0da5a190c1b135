#pragma once

#include "solve/lagrangian/cases.hpp"
#include "solve/lagrangian/clashes.hpp"
#include "solve/lagrangian/mode_splitter.hpp"
#include "solve/lagrangian/relaxation.hpp"

#include <vector>

namespace tercet::lagrangian {

/// The way down from a node: decisions that hold in all of it, then decisions whose negations are
/// left for later.
struct Branch {
  std::vector<Decision> forced;
  std::vector<Decision> guessed;
};

/// Chooses what to decide next. Most clashes can be settled at no cost, and deciding those first
/// would repeat the hard part of the search under each. So it learns which tasks make nodes fail.
class Brancher {
public:
  explicit Brancher(const Context& context);

  /// For a node that the relaxation has just left open. Returns false if it is closed after all.
  bool choose(const Node& node, Relaxation& relaxation, Strategy strategy, Branch& branch);

  /// Tells what a decision added to the bound, as a share of the room under the cutoff.
  void learn(const Decision& decision, double share);

private:
  enum class Finding { no_clash, clash, dead_end };

  Finding weigh_clashes(const Node& node, const Draft& draft, double room, Branch& branch);
  [[nodiscard]] double urgency(const Clash& clash, double room) const;
  bool split_pools(const Node& node, const Draft& draft, Branch& branch);
  void follow_best_clash(const Draft& draft, Branch& branch) const;
  void blame(int task) { activity_[task] += increment_; }
  void fade();

  const Context& context_;
  Clashes clashes_;
  ModeSplitter mode_splitter_;
  std::vector<Case> cases_;
  std::vector<Case> best_cases_;
  std::vector<double> activity_; ///< By task: its part in failures, the recent ones most.
  double increment_ = 1;
};

} // namespace tercet::lagrangian
