#pragma once

#include "compile/index.hpp"
#include "model/random.hpp"

namespace tercet::local {

/// Cuts one order of the tasks into runs, each on one site, as a network's layers are shared among
/// devices. The sites and their order are drawn, and a dynamic programme puts the cuts where time
/// and transfers cost least and every run fits in the period.
class Runs {
public:
  /// Whether the tasks mostly follow one another, and have one copy each.
  static bool suits(const compile::Index& index);

  /// `order` has tasks' blocks, parents first. A block's `hosts` entry is the one that it stays
  /// with, or itself.
  Runs(const compile::Index& index, const std::vector<int>& order, const std::vector<int>& hosts);

  /// Sets the options of the tasks, and returns a guess at their objective. That is infinite if the
  /// runs that it drew cannot hold them.
  double draw(Random& random, std::vector<int>& options);

  /// By activity: its place in the order, with each satellite beside its host.
  [[nodiscard]] const std::vector<double>& ranks() const { return ranks_; }
  /// In rough nanoseconds.
  [[nodiscard]] std::int64_t work() const { return work_; }

private:
  /// The block's cheapest mode on the site alone, or else any.
  [[nodiscard]] const compile::Blocks::Mode& mode_on(int block, int site) const;
  [[nodiscard]] double worth(const compile::Blocks::Mode& mode) const;
  /// By place: what a cut just before it costs, between these two sites.
  [[nodiscard]] std::vector<double> cut_costs(int from, int to) const;
  std::vector<int> draw_sites(Random& random) const;

  const compile::Index& index_;
  const compile::Blocks& blocks_;
  double per_second_;
  std::vector<int> order_;
  std::vector<int> hosts_;
  std::vector<double> ranks_;
  std::vector<int> places_; ///< By block: that of its host among the hosts.
  int count_ = 0;           ///< Of the places.
  std::vector<int> sites_;
  std::int64_t work_ = 0;
};

} // namespace tercet::local
