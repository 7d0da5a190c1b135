#pragma once

#include "compile/network.hpp"

#include <vector>

namespace tercet::compile {

/// By activity, and by option of its seat (a hop has one): the least time before it starts, and the
/// least from its end to the end of the schedule. They count lags alone, with no contention.
struct Windows {
  std::vector<std::vector<double>> heads;
  std::vector<std::vector<double>> tails;

  explicit Windows(const Network& network);
};

/// If there is a schedule whose objective is under the cutoff, a best one ends by then.
double latest_end(const Network& network, double cutoff);

/// By choice: the one that it follows from alone, or itself; and for each option of that one, its
/// own option.
struct Projections {
  std::vector<int> root;
  std::vector<std::vector<int>> option;

  explicit Projections(const Network& network);
};

} // namespace tercet::compile
