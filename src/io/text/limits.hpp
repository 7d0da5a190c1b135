#pragma once

#include <cstddef>

// Together these keep the reading of any file under 1 GiB. Those of a problem are in
// model/size_limits.hpp.

namespace tercet::io::limits {

inline constexpr std::size_t file_bytes = std::size_t{64} << 20U;
inline constexpr std::size_t nesting = 64;
inline constexpr std::size_t values = 5'000'000;
inline constexpr std::size_t list_items = 1'000'000;
inline constexpr std::size_t alias_values = 2'000'000;
inline constexpr std::size_t name_bytes = 1'000;
inline constexpr std::size_t mistakes = 100;

} // namespace tercet::io::limits
