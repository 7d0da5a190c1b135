#pragma once

#include "compile/lists.hpp"
#include "compile/quantities.hpp"
#include "compile/windows.hpp"

#include <array>

namespace tercet::compile {

/// One number for each side of a block, or for each end of an edge.
using Pair = std::array<int, 2>;

enum Direction { forward, backward };
inline Direction opposite(Direction way) { return way == forward ? backward : forward; }

/// A table, read by the picks of two blocks. Either may be the same, or make no difference.
struct View {
  const double* values = nullptr;
  std::array<const int*, 2> lines{};
  Pair sides{};
  Pair strides{};
  Pair blocks{absent, absent};

  [[nodiscard]] int offset(int end, const Pair& picks) const {
    return lines[end][picks[sides[end]]] * strides[end];
  }
  [[nodiscard]] double at(const Pair& first, const Pair& second) const {
    return values[offset(0, first) + offset(1, second)];
  }
  [[nodiscard]] bool joins_blocks() const { return blocks[1] != absent && blocks[0] != blocks[1]; }
  [[nodiscard]] View transposed() const {
    return {values,
            {lines[1], lines[0]},
            {sides[1], sides[0]},
            {strides[1], strides[0]},
            {blocks[1], blocks[0]}};
  }
};

/// A network's choices as a factor graph. A *block* is the one or two choices that are decided
/// together, such as the seats of a task's copies; its *options* are their legal joint picks. A
/// *mode* is the options that agree in every length and in all that other blocks can see. An *edge*
/// joins two blocks that share a table. A choice that follows from two others is taken to be free.
class Blocks {
public:
  enum class Grouping {
    by_task,
    by_choice, ///< Weaker, but each edge is then on two choices, as a table of the network is.
  };
  struct Option {
    Pair picks{};
    double cost = 0;  ///< The objective's terms on this block alone.
    double usage = 0; ///< Likewise of the budgets, as shares of their limits.
  };
  struct Mode {
    int first_option = 0; ///< They are at most 64, and the cheapest comes first.
    int end_option = 0;
    Pair classes{}; ///< By side: equal for the picks that no other block can tell apart.
    Pair sites{absent, absent}; ///< Where the copies are. A lone one fills both.
    std::array<double, 2> lengths{};
    bool is_in_turn = false;

    [[nodiscard]] bool is_on(int site) const { return sites[0] == site || sites[1] == site; }
  };
  struct Block {
    Pair roots{no_choice, no_choice};
    Pair activities{absent, absent};
    int first_mode = 0;
    int end_mode = 0;
  };
  /// How a block decides a choice.
  struct Axis {
    int block = absent;
    int side = 0;
    const int* lines = nullptr;
    bool is_coarse = true; ///< Whether the mode is enough to tell.

    [[nodiscard]] int line(const Pair& picks) const { return lines[picks[side]]; }
  };
  struct Edge {
    Pair blocks;                  ///< They ascend.
    Pair choices;                 ///< With `by_choice`, the ones that all its tables are on.
    std::vector<View> costs = {}; ///< The objective's terms, and the bans.
  };
  /// An edge as one of its blocks sees it.
  struct Neighbour {
    int block = 0;
    int edge = 0;
    int own_port = 0; ///< The edge's place among those of the block that looks.
    int far_port = 0;
  };

  Blocks(const Network& network, const Quantities& quantities, Grouping grouping);
  Blocks(const Blocks&) = delete;
  Blocks& operator=(const Blocks&) = delete;

  [[nodiscard]] int size() const { return static_cast<int>(blocks_.size()); }
  [[nodiscard]] const Block& operator[](int block) const { return blocks_[block]; }
  [[nodiscard]] const Mode& mode(int number) const { return modes_[number]; }
  [[nodiscard]] const Option& option(int number) const { return options_[number]; }
  [[nodiscard]] int mode_count() const { return static_cast<int>(modes_.size()); }
  [[nodiscard]] int mode_of(int option) const { return mode_of_[option]; }
  /// The block's option with these picks of the network, or else its first.
  [[nodiscard]] int find_option(int block, const Picks& picks) const;
  /// More than any class, and than any site.
  [[nodiscard]] int most_classes() const { return most_classes_; }
  /// The objective's terms on no block. Infinite if some block has no option.
  [[nodiscard]] double constant() const { return constant_; }

  /// A choice that is constant, or that no block decides, has no block.
  [[nodiscard]] const Axis& axis(int choice) const { return axes_[choice + 1]; }
  /// Its first end is the lower block, if it has any.
  [[nodiscard]] View view(const Table& table) const;
  /// Whether a table on one block tells the options of some mode apart.
  [[nodiscard]] bool is_fine(const View& view) const;

  [[nodiscard]] const std::vector<Edge>& edges() const { return edges_; }
  /// For a table that joins two blocks.
  [[nodiscard]] int edge_of(const Table& table) const;
  /// The later blocks for `forward`, and the earlier ones for `backward`.
  [[nodiscard]] std::span<const Neighbour> neighbours(int block, Direction way) const {
    return neighbours_[2 * block + way];
  }
  [[nodiscard]] int degree(int block) const {
    return static_cast<int>(neighbours(block, forward).size() + neighbours(block, backward).size());
  }

private:
  class Lister;

  void form_blocks(const std::vector<Pair>& joined);
  void form_axes();
  void form_edges(const std::vector<Pair>& joined);
  [[nodiscard]] Edge key_of(Pair choices) const;

  const Network& network_;
  Grouping grouping_;
  Projections projections_;
  std::vector<int> zeros_;
  std::vector<Axis> axes_;
  std::vector<Block> blocks_;
  std::vector<Mode> modes_;
  std::vector<Option> options_;
  std::vector<int> mode_of_;
  std::vector<Edge> edges_;
  Lists<Neighbour> neighbours_;
  int most_classes_ = 1;
  double constant_ = 0;
};

} // namespace tercet::compile
