#pragma once

#include "compile/index.hpp"
#include "model/random.hpp"

#include <map>

namespace tercet::local {

/// Cuts one order of the tasks into runs, each on one site, as a network's layers are shared among
/// devices. The sites and their order are drawn, and a dynamic programme puts the cuts where time
/// and transfers cost least and every run fits in the period. Its costs are rough, so they are
/// drawn a little too, and only a schedule tells which cut is best.
class Runs {
public:
  /// Whether the tasks mostly follow one another, and have one copy each.
  static bool suits(const compile::Index& index);

  /// `list` gives the order, as a priority list's items do. A block's `hosts` entry is the one that
  /// it is a satellite of, or itself.
  Runs(const compile::Index& index, const std::vector<int>& list, const std::vector<int>& hosts);

  /// Sets the options of the tasks. Returns false if the runs that it drew cannot hold them.
  bool draw(Random& random, std::vector<int>& options);
  /// By activity: its place in the order, with each satellite beside its host.
  [[nodiscard]] const std::vector<double>& ranks() const { return ranks_; }
  /// In rough nanoseconds.
  [[nodiscard]] std::int64_t work() const { return work_; }

private:
  /// Where a run is, and where its satellites are: those before their hosts, and those after.
  using Sites = std::array<int, 3>;
  /// By place, each summed with those before it.
  struct Sums {
    std::vector<double> times;
    std::vector<double> costs;
    std::vector<double> traffic; ///< To and from satellites, as a cost.
  };
  /// By place: what a cut just before it costs, between two sites.
  struct Cuts {
    std::vector<double> costs;
    double least_delay = unlimited; ///< About the part of a transfer that holds up no other.
  };

  /// The block's cheapest mode on the site alone, or else any.
  [[nodiscard]] const compile::Blocks::Mode& mode_on(int block, int site) const;
  [[nodiscard]] const compile::Blocks::Mode& mode_in(int block, const Sites& sites) const;
  [[nodiscard]] double worth(const compile::Blocks::Mode& mode) const;
  [[nodiscard]] const compile::Pair& picks_of(const compile::Blocks::Mode& mode) const {
    return blocks_.option(mode.first_option).picks;
  }
  [[nodiscard]] bool is_fixed(int block) const {
    return blocks_[block].end_mode == blocks_[block].first_mode + 1;
  }
  const Cuts& cuts_between(int from, int to);
  const Sums& sums_in(const Sites& sites);
  std::vector<int> draw_sites(Random& random) const;

  const compile::Index& index_;
  const compile::Blocks& blocks_;
  double per_second_;
  std::vector<int> order_;
  std::vector<int> hosts_;  ///< By block, like the next.
  std::vector<int> places_; ///< That of its host among the hosts.
  int count_ = 0;           ///< Of the places.
  std::vector<double> ranks_;
  std::vector<int> sites_;
  std::map<compile::Pair, Cuts> cuts_;
  std::map<Sites, Sums> sums_;
  std::int64_t work_ = 0;
};

} // namespace tercet::local
