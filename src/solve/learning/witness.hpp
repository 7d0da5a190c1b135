#pragma once

#include "solve/learning/encoding.hpp"

namespace tercet::learning {

/// A known schedule as a solution of a second encoding, for an audit to hold clauses against.
class Witness {
public:
  Witness(const compile::Network& network, const compile::Windows& windows, double cutoff,
          const compile::Point& point);

  /// Whether there is such a solution, within this cost. A mirror image may have none.
  [[nodiscard]] bool is_within(Value most_cost) const;
  /// For a literal of another encoding with the same cutoff. True where it cannot tell.
  [[nodiscard]] bool satisfies(Literal literal, const Orders& orders);

private:
  Parameters parameters_;
  Encoding encoding_;
  bool is_found_ = false;
};

} // namespace tercet::learning
