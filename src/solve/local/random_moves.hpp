#pragma once

#include "solve/local/bottlenecks.hpp"
#include "solve/local/shapes.hpp"
#include "solve/relaxation/root.hpp"

namespace tercet::local {

/// The moves of an annealing, from one task to a whole branch. Moving one task alone often just
/// adds two transfers. Each kind and size is drawn more often the more it has achieved.
class RandomMoves {
public:
  RandomMoves(const compile::Index& index, Walk& walk, const Bottlenecks& bottlenecks,
              Random& random);

  /// Keeps to the modes that the relaxation has left, and borrows from its proposals.
  void follow(std::shared_ptr<const relaxation::Root::State> advice);
  /// To be called when the walk has come to other sites.
  void find_cuts();

  /// By block: the one that it is a satellite of, directly or not, or else itself.
  [[nodiscard]] const std::vector<int>& hosts() const { return shapes_.hosts; }

  /// It may change nothing.
  void make_one();
  /// What the last one achieved, from 0 to 1, and the work that it took.
  void reward(double achieved, double work);

private:
  enum Kind {
    branch,
    stretch,
    exchange,
    two_stretches,
    borrow,
    mirror,
    reorder,
    other,
    kind_count
  };
  struct Arm {
    Kind kind = branch;
    int size = 1; ///< The most tasks, or places.
    double achieved = 0;
    double work = 0;
    double weight = 1; ///< Summed with those before it.
  };
  /// A mode that a block may take, and how promising it is.
  struct Offer {
    int mode = 0;
    double bound = 0;
  };
  /// A task, and the sites that it and some near it are to move to.
  struct Seed {
    int block = 0;
    Pair from{};
    Pair to{};
    int ways = 0; ///< A bit for each direction in which the move grows.
  };

  [[nodiscard]] int block_of(int activity) const {
    return index_.is_copy(activity) ? index_.seat_of(activity).block : absent;
  }
  [[nodiscard]] bool shares_site(int block, const Pair& sites) const {
    return walk_.mode(block).is_on(sites[0]) || walk_.mode(block).is_on(sites[1]);
  }
  [[nodiscard]] bool is_allowed(int block, int mode) const;
  int draw_task();
  Seed draw_seed();
  void take(int block, int option);
  bool send(int block, const Pair& sites);
  template <class Joins> void grow(const Seed& seed, int size, Joins joins);
  void move_branch(const Seed& seed, int size);
  void move_stretch(const Seed& seed, int size, bool swaps);
  void give_way(const Seed& seed, int size);
  void borrow_branch(int size);
  void mirror_branch(int size);
  void shift_group();
  void change_order(int size);
  void change_option();

  const compile::Index& index_;
  const Blocks& blocks_;
  Walk& walk_;
  const Bottlenecks& bottlenecks_;
  Random& random_;
  std::shared_ptr<const relaxation::Root::State> advice_;
  std::vector<std::vector<Offer>> offers_; ///< By block.
  std::vector<int> movable_;               ///< The tasks' blocks that have several options.
  std::vector<int> switches_; ///< The free blocks with no activity, such as fixed levels.
  Shapes shapes_;
  bool has_retinue_ = false; ///< Whether satellites follow in this move.
  std::vector<std::pair<int, double>> keys_;
  std::vector<Pair> cuts_; ///< A parent and a child that are on different sites.
  std::vector<Arm> arms_;
  Arm* arm_ = nullptr;
  std::int64_t moves_ = 0;
  double per_second_ = 0; ///< What a task's time counts for in this move. Negative: its bound does.
  std::vector<int> group_;
  std::vector<int> moved_;
  std::vector<std::int64_t> seen_; ///< By block: the last growth that came to it.
  std::int64_t growths_ = 0;
};

} // namespace tercet::local
