#pragma once

#include "sweep/cluster_access.hpp"
#include "sweep/grid.hpp"
#include "sweep/ledger.hpp"

#include <functional>
#include <string>

// Two ways to solve a ledger's pending cases, each case on one thread. A case that is cut short by
// a stop is not recorded.

namespace tercet::sweep {

/// Called many times a second, on the calling thread. Returns whether to stop.
using Poll = std::function<bool()>;

/// On the calling thread alone. Throws as `solve` does.
Result solve_case(const Case& input, const std::function<bool()>& should_stop);

/// `threads` is how many cases to solve at once; 0 for as many as there are cores.
void run_locally(const Grid& grid, Ledger& ledger, int threads, const Poll& poll);

/// Through the Python package's Dask client, in the interpreter that TERCET_PYTHON names, or else
/// python3. Throws InputError if that cannot start, or loses the scheduler. With no worker, it
/// gives a note and waits.
void run_on_cluster(const Grid& grid, Ledger& ledger, const ClusterAccess& cluster,
                    const Poll& poll, const Notes& on_note);

} // namespace tercet::sweep
