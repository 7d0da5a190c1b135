#pragma once

#include "compile/blocks.hpp"

namespace tercet::compile {

/// Lists each block's options and sorts them into modes, and gives each cost to a block or an edge.
class Blocks::Lister {
public:
  /// `joined` has the choices of each table.
  Lister(Blocks& blocks, const Quantities& quantities, const std::vector<Pair>& joined);

  void run();

private:
  /// A table on one block, with its weights in an option's cost and usage.
  struct Term {
    View view;
    double cost = 0;
    double usage = 0;
  };
  struct Keyed {
    std::int64_t mode = 0;
    Option option;
  };

  void share_out_terms();
  /// Sets the class of each pick of a block's side.
  void classify(const Block& block, int side);
  void list_options(int block);
  void form_modes(int block);

  Blocks& own_;
  const Network& network_;
  const Quantities& quantities_;
  Lists<int> ports_;               ///< By root: the choices that other blocks can see.
  Lists<int> projections_;         ///< By root: the choices that follow from it alone.
  Lists<Term> terms_;              ///< By block.
  std::vector<const Slot*> slots_; ///< By activity.
  std::array<std::vector<int>, 2> classes_;
  std::vector<Keyed> listed_;
};

} // namespace tercet::compile
