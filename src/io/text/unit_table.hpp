#pragma once

#include "io/text/units.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace tercet::io {

/// One of this unit is 10^power_of_ten * times / over in base units.
struct Unit {
  Quantity kind = Quantity::number;
  int power_of_ten = 0;
  double times = 1;
  double over = 1;
  /// If the spelling is ambiguous, what to write instead.
  std::string_view ambiguity;
};

/// Whether it is what a task handles each time that it runs, such as "frame" or "images".
bool names_a_run(std::string_view word);

/// "ms" for "ms/frame", since all amounts are for one run.
std::string_view without_per_run(std::string_view symbol);

/// Letter case matters only where it tells two units apart.
std::optional<Unit> find_unit(std::string_view symbol);

} // namespace tercet::io
