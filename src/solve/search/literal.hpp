#pragma once

#include <compare>
#include <cstdint>

namespace tercet::search {

using Value = std::int64_t;

/// No variable's bounds lie further from 0, so that a sum of three still fits in a literal.
inline constexpr Value max_value = Value{1} << 39U;
inline constexpr int max_variables = 1 << 21U;

/// An integer variable, or its negation. So an upper bound is a lower bound on the negation, and
/// the search needs lower bounds only. A Boolean is a variable from 0 to 1.
struct Var {
  int index = 0; ///< Odd for a negation. Variable 0 is the constant 0.

  constexpr Var operator-() const { return {index ^ 1}; }
  bool operator==(const Var&) const = default;
};

/// The statement `var >= value`, in one word. Of two literals on one variable the stronger compares
/// greater, so a literal holds if it is no greater than its variable's current bound.
class Literal {
public:
  constexpr Literal() : Literal(Var{}, 0) {}
  constexpr Literal(Var var, Value value)
      : bits_((static_cast<std::uint64_t>(var.index) << value_bits) +
              static_cast<std::uint64_t>(value + offset)) {}

  [[nodiscard]] constexpr Var var() const { return {static_cast<int>(bits_ >> value_bits)}; }
  [[nodiscard]] constexpr Value value() const {
    return static_cast<Value>(bits_ & (var_unit - 1)) - offset;
  }
  /// `-var >= 1 - value`: the offset is such that flipping bits gives it.
  constexpr Literal operator~() const { return from_bits(bits_ ^ (2 * var_unit - 1)); }
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 sees a 0 in the compiler's own code.
  auto operator<=>(const Literal&) const = default;

  [[nodiscard]] constexpr std::uint64_t bits() const { return bits_; }
  static constexpr Literal from_bits(std::uint64_t bits) {
    Literal literal;
    literal.bits_ = bits;
    return literal;
  }

private:
  static constexpr unsigned value_bits = 42;
  static constexpr std::uint64_t var_unit = std::uint64_t{1} << value_bits;
  static constexpr Value offset = (Value{1} << (value_bits - 1)) - 1;

  std::uint64_t bits_;
};

constexpr Literal at_least(Var var, Value value) { return {var, value}; }
constexpr Literal at_most(Var var, Value value) { return {-var, -value}; }

inline constexpr Literal always{};
inline constexpr Literal never = ~always;

} // namespace tercet::search
