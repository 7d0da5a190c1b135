#pragma once

#include "solve/lagrangian/modes.hpp"

namespace tercet::lagrangian {

/// A device, or one pool of it.
struct Spot {
  int device = 0;
  int pool = any_pool;

  /// Whether the slot takes up room here.
  [[nodiscard]] bool holds(const Mode& mode, const Choice& choice, int slot) const {
    return mode.device[slot] == device && mode.occupies(slot) &&
           (pool == any_pool || choice.pool[slot] == pool);
  }

  bool operator==(const Spot&) const = default;
};

/// A statement about a schedule, which the search takes to be true in one branch and false in the
/// others.
struct Decision {
  enum class Kind {
    in_mode,   ///< Task `subject` runs in mode `object`.
    on_device, ///< Task `subject` has a copy on device `object`.
    on_spot,   ///< Copy `subject` takes up room on `spot`, where it may meet copy `object`.
    in_order,  ///< Copy `subject` ends by the time that copy `object` starts.
  };

  Kind kind = Kind::in_mode;
  int subject = 0;
  int object = 0;
  Spot spot;
  bool is_true = true;

  [[nodiscard]] Decision negated() const {
    Decision other = *this;
    other.is_true = !is_true;
    return other;
  }
};

} // namespace tercet::lagrangian
