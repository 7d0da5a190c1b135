#pragma once

#include "io/text/numbers.hpp"
#include "io/text/units.hpp"

#include <string>

namespace tercet::io {

/// For an amount that needs another figure to become a `wanted` one, as 5000 mAh needs a voltage:
/// what it is and how to convert it, to follow its text in a message. Else nothing.
std::string how_to_convert(const Decimal& number, Quantity wanted);

} // namespace tercet::io
