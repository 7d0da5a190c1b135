#pragma once

#include "model/model.hpp"

#include <vector>

// Critical paths over all nodes of the TAG, without contention. Pairs of devices with no route are
// skipped, and so is a task that can run nowhere.

namespace tercet {

enum class Luck { best, worst };
enum class Way { forward, backward };

/// Given a time on each device, sets `across` to the best or worst, for each device, of such a time
/// plus that of a transfer between the two: to it going forward, from it going backward. Times that
/// do not exist are infinite for the best luck, and minus infinite for the worst.
void add_transfer(const Routes& routes, const std::vector<double>& times, double data, Luck luck,
                  Way way, std::vector<double>& across);

/// With every task on its luckiest seat: no schedule is shorter.
double shortest_critical_path(const Model& model);

/// With every task on its unluckiest seat: the ETAG's longest path.
double longest_critical_path(const Model& model);

/// The latency that is scaled to 1 where the deadline is lax or missing. A scale, not a limit.
double horizon(const Model& model);

} // namespace tercet
