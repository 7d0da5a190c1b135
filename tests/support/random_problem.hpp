#pragma once

#include "model/features.hpp"

#include <tercet/problem.hpp>

#include <cstdint>
#include <vector>

namespace tercet::testing {

struct ProblemShape {
  int fewest_tasks = 2;
  int most_tasks = 4;
  int most_devices = 3;
  int most_cores = 4;            ///< In all.
  bool objective_limits = false; ///< Sometimes set `max_energy` and `min_reliability`.
  /// The keys to draw. A problem that would get both a period and overruns gets one of them.
  std::vector<Feature> features = {};
  bool groups = false; ///< Groups of cores, and `only_on`.
  /// Cores, devices and tasks that are interchangeable, or would be but for one figure.
  bool twins = false;
  bool wide_magnitudes = false; ///< From 1e-9 to 1e9 in one problem.
  bool real_times = false;      ///< With no common divisor, so that a search must round them.
  bool crowded = false;         ///< Memory or storage is short on every device.
  /// For `solved_case`: limits that a schedule misses by part of their tolerance, or by thrice it.
  bool near_misses = false;
};

inline const std::vector<Feature> all_features{
    Feature::latency, Feature::medium,      Feature::send_once, Feature::idle_power,
    Feature::levels,  Feature::fixed_level, Feature::release,   Feature::task_deadline,
    Feature::period,  Feature::overruns};

/// A tiny problem in which anything may happen: replicas, relays, missing links, zero times, cores
/// that are alike or not, and each kind of limit. About a third are infeasible.
Problem random_problem(std::uint64_t seed, const ProblemShape& shape = {});

} // namespace tercet::testing
