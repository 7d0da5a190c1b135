#pragma once

#include <tercet/check.hpp>
#include <tercet/options.hpp>
#include <tercet/problem.hpp>
#include <tercet/result.hpp>

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

// The words that files, flags and messages use for each enumeration, in the order of its values.

namespace tercet {

template <class Enum> inline constexpr std::array<std::string_view, 0> names_of{};

template <> inline constexpr std::array<std::string_view, 3> names_of<Tier>{"edge", "hub", "cloud"};
template <> inline constexpr std::array<std::string_view, 2> names_of<Copy>{"primary", "replica"};
template <>
inline constexpr std::array<std::string_view, 3> names_of<Method>{"exact", "milp", "heft"};
template <>
inline constexpr std::array<std::string_view, 3> names_of<Duplication>{"selective", "optional",
                                                                       "none"};
template <>
inline constexpr std::array<std::string_view, 3> names_of<Normalization>{"bounds", "extremes",
                                                                         "payoff"};
template <>
inline constexpr std::array<std::string_view, 4> names_of<Status>{"optimal", "feasible",
                                                                  "infeasible", "unknown"};
template <>
inline constexpr std::array<std::string_view, 15> names_of<Rule>{
    "placement", "duplication", "reliability", "precedence", "core_overlap", "capability_overlap",
    "memory",    "storage",     "energy",      "deadline",   "figures",      "route",
    "medium",    "level",       "window"};

template <class Enum> constexpr std::string_view name_of(Enum value) {
  return names_of<Enum>.at(static_cast<std::size_t>(value));
}

/// `external` is not among the names above, since no option can choose it.
constexpr std::string_view name_of(Method method) {
  return method == Method::external ? "external" : name_of<Method>(method);
}

template <class Enum> constexpr std::optional<Enum> from_name(std::string_view name) {
  for (std::size_t index = 0; index < names_of<Enum>.size(); ++index) {
    if (names_of<Enum>[index] == name) {
      return static_cast<Enum>(index);
    }
  }
  return std::nullopt;
}

} // namespace tercet
