#pragma once

#include "solve/tree/cases.hpp"

namespace tercet::tree {

/// What to decide first, where a draft has clashes.
enum class Strategy {
  clashes_first, ///< Best where a few clashes stand between a good draft and a schedule.
  places_first,  ///< Modes, then pools, then orders: best where loads set the latency.
};

/// The way down from a node: decisions that hold in all of it, then decisions whose negations are
/// left for later.
struct Branch {
  std::vector<Decision> forced;
  std::vector<Decision> guessed;
};

/// Chooses what to decide next. Most clashes can be settled at no cost, and deciding those first
/// would repeat the hard part of the search under each. So it learns which blocks make nodes fail.
class Brancher {
public:
  enum class Finding {
    branch,
    closed,
    doubt, ///< Nothing is left to decide, yet no schedule reaches the node's bound.
  };

  Brancher(const relaxation::Root& root, relaxation::Relaxation& relaxation);

  /// For a node that the relaxation has just left open.
  Finding choose(const Node& node, Strategy strategy, Branch& branch);
  /// Tells what a decision added to the bound, as a share of the room under the cutoff.
  void learn(const Decision& decision, double share);

private:
  /// The mean share that a kind of split has added.
  struct Record {
    double sum = 0.3;
    double count = 1;
  };

  /// Returns false if some clash has no way out.
  bool weigh_clashes(const Node& node, std::span<const Clashes::Clash> clashes, Branch& branch);
  [[nodiscard]] double urgency(const Clashes::Clash& clash, double room) const;
  void follow_best_clash(Branch& branch) const;
  bool split_pools(const Node& node, std::span<const Clashes::Clash> clashes, Branch& branch) const;
  [[nodiscard]] int choose_block(const Node& node) const;
  [[nodiscard]] Decision split_modes(const Node& node) const;
  [[nodiscard]] std::optional<Decision> split_options(const Node& node) const;
  void offer_draft() const;
  void blame(int block) { activities_[block] += increment_; }

  const relaxation::Root& root_;
  const compile::Index& index_;
  relaxation::Relaxation& relaxation_;
  const relaxation::Draft& draft_;
  Clashes clashes_;
  Cases lister_;
  std::vector<Case> cases_;
  std::vector<Case> best_cases_;
  std::vector<std::array<Record, 2>> records_; ///< By block, and by the decision's truth.
  std::vector<double> activities_; ///< By block: its part in failures, the recent ones most.
  double increment_ = 1;
};

} // namespace tercet::tree
