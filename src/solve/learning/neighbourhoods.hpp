#pragma once

#include "model/random.hpp"
#include "solve/learning/encoding.hpp"

#include <array>

namespace tercet::learning {

/// Large neighbourhood search: most copies keep the seats that they have in the best schedule, and
/// the search looks for a better one among the rest.
class Neighbourhoods {
public:
  /// The assumptions for the next neighbourhood.
  std::vector<Literal> draw(const compile::Network& network, const Options& options,
                            const compile::Point& best, Random& random);
  /// One that was searched in full is followed by a larger one of its kind, and others by a
  /// smaller.
  void adapt(bool was_exhausted);

private:
  /// What the free tasks have in common.
  enum Kind { time, relatives, devices, kind_count };

  std::array<double, kind_count> sizes_{8, 8, 8}; ///< Free tasks.
  int kind_ = time;
};

} // namespace tercet::learning
