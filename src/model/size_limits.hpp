#pragma once

#include <cstddef>

namespace tercet::size_limits {

inline constexpr std::size_t tasks = 100'000;
inline constexpr std::size_t arcs = 1'000'000;
inline constexpr std::size_t devices = 512;
inline constexpr std::size_t cores = 4'096;
inline constexpr std::size_t groups_per_device = 64;
inline constexpr std::size_t levels_per_device = 64;
inline constexpr std::size_t links = devices * devices;
inline constexpr std::size_t media = 4'096;
/// A core counts once for each level of its device.
inline constexpr std::size_t task_core_pairs = 10'000'000;
/// Arcs times the hops of the longest route, where links share media and so each hop is scheduled.
inline constexpr std::size_t hops = 10'000'000;

/// Keeps sums and products of quantities finite.
inline constexpr double quantity = 1e30;

} // namespace tercet::size_limits
