#pragma once

#include "solve/search/literal.hpp"

#include <vector>

namespace tercet::propagators {

/// An activity as one resource sees it.
struct Job {
  search::Var start;
  search::Var end;
  search::Var length;
  search::Literal present;        ///< That it uses this resource.
  search::Value least_length = 0; ///< If it does.
  double amount = 1;

  /// The same job with time running backwards.
  [[nodiscard]] Job mirrored() const {
    return {-end, -start, length, present, least_length, amount};
  }
};

struct Machine {
  std::vector<Job> jobs;
  double capacity = 1;
  bool is_exclusive = false; ///< If so, every amount is 1, and so is the capacity.
};

} // namespace tercet::propagators
