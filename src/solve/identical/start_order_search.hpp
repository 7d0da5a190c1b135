#pragma once

#include "solve/identical/outlook.hpp"
#include "solve/identical/scoreboard.hpp"

#include <array>

namespace tercet::identical {

/// A complete depth-first search that places tasks in the order of their starts. Strong where
/// delays are short and the processors are busy.
///
/// It meets schedules in the lexicographic order of their moves. Each dominance rule drops only
/// schedules for which an earlier one is as short, so the first that meets the target is kept.
class StartOrderSearch : public Search {
public:
  /// Whether a node of the search is cheap enough for the search to be of any use.
  static bool suits(const TaskGraph& graph);

  explicit StartOrderSearch(const TaskGraph& graph);

  std::int64_t step(Scoreboard& board) override;
  [[nodiscard]] const RuleCounts& counts() const { return counts_; }

private:
  struct Move {
    Ticks start = 0;
    int rank = none;
    int processor = 0;

    auto operator<=>(const Move&) const = default; // NOLINT(modernize-use-nullptr): misfires
  };
  /// The next few moves from one prefix. Keeping them all would take cubic memory.
  struct Choices {
    std::array<Move, 12> moves;
    int count = 0;
    int next = 0;
    bool has_more = true;
  };

  void refill(Choices& choices, Ticks target);
  void list_moves(Choices& choices, const Move& after);
  void descend(const Move& move, Scoreboard& board, Ticks target);

  const TaskGraph& graph_;
  std::vector<int> by_rank_; ///< Longest path to the end first.
  std::vector<int> earlier_twin_;
  std::vector<Ticks> patience_; ///< Waiting this long for a better processor cannot pay.
  RuleCounts counts_;
  Prefix prefix_;
  Outlook outlook_;
  SeenStates seen_;
  std::vector<Choices> stack_;
  std::vector<Move> candidates_;
};

} // namespace tercet::identical
