#pragma once

#include "solve/relaxation/node.hpp"

namespace tercet::tree {

using relaxation::absent;
using relaxation::Blocks;
using relaxation::Candidate;
using relaxation::Node;
using relaxation::Order;
using relaxation::Pair;

/// A statement about a schedule, which the search takes to be true in one branch and false in the
/// others.
struct Decision {
  enum class Kind {
    in_mode,   ///< Block `subject` is in mode `object`.
    in_option, ///< Block `subject` takes option `object`.
    on_site,   ///< Block `subject` has a copy on site `object`.
    picks,     ///< Choice `subject` takes option `object`.
    in_order,  ///< Activity `subject` ends by the time that `run` of activity `object` starts.
  };
  Kind kind = Kind::in_mode;
  int subject = 0;
  int object = 0;
  bool is_true = true;
  int run = 0;
  Pair suspects{absent, absent}; ///< The blocks to blame if it fails.

  [[nodiscard]] Decision negated() const {
    Decision other = *this;
    other.is_true = !is_true;
    return other;
  }
  /// Returns false if it is plainly impossible. Candidates that it rules out get an infinite bound.
  bool apply(const Blocks& blocks, Node& node) const;
};

} // namespace tercet::tree
