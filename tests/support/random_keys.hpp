#pragma once

#include "model/features.hpp"
#include "model/random.hpp"

#include <tercet/problem.hpp>

#include <vector>

// What `random_problem` adds to a problem of the paper's model.

namespace tercet::testing {

void multiply(PerCore& amounts, double factor);

/// Whether any of the features matters only where data crosses between devices.
bool needs_network(const std::vector<Feature>& features);

void add_features(Problem& problem, std::vector<Feature> features, Random& random);

/// Groups of cores, entries for them in tables, and `only_on`.
void add_groups(Problem& problem, Random& random);

/// Makes it likely that two copies on one device do not fit together.
void crowd_memory(Problem& problem, Random& random);

/// Changes each task's times and each link's bandwidth by up to a fifth.
void roughen_times(Problem& problem, Random& random);

/// Multiplies each quantity by one of a few powers of ten, and keeps the limits near what they
/// limit.
void widen_magnitudes(Problem& problem, Random& random);

} // namespace tercet::testing
