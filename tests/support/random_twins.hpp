#pragma once

#include "model/features.hpp"
#include "model/random.hpp"

#include <tercet/problem.hpp>

#include <vector>

namespace tercet::testing {

/// Turns cores, a device or a task into copies of others. About half of the copies then differ in
/// one figure, which a rule about symmetry might overlook. It uses no key beyond `features`.
void add_twins(Problem& problem, const std::vector<Feature>& features, Random& random);

} // namespace tercet::testing
