#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace tercet::io {

/// A number as written. It stays in decimal until its unit is known, so that "120 ms" is the very
/// same double as "0.12".
struct Decimal {
  std::string digits; ///< With a sign and a decimal point where it has them.
  int exponent = 0;
  std::string_view unit; ///< Whatever follows the number, trimmed.

  char sign = 0;         ///< '+' or '-' if the number has one.
  char decimal_mark = 0; ///< '.' or ',' if the number has one.
  char group_mark = 0;   ///< What separates its groups of digits: '.', ',' or a space.
  /// Whether the mark could also separate thousands, as in "1,500" and "1.500".
  bool may_be_thousands = false;

  /// The number times a power of ten, unless a double cannot hold that.
  [[nodiscard]] std::optional<double> value(int power_of_ten = 0) const;
};

/// Nothing unless the text starts with a well-formed number. Takes either decimal mark, and digits
/// in groups of three.
std::optional<Decimal> parse_decimal(std::string_view text);

/// The message for a number whose mark may separate thousands.
std::string ambiguous_mark(std::string_view text, const Decimal& number);

} // namespace tercet::io
