#pragma once

#include "sweep/grid.hpp"

#include <functional>
#include <span>
#include <string>
#include <string_view>

// Cases travel to a cluster in batches, since Dask spends longer on a task than a small case takes.
// Each message is one line of JSON. A batch is
//   {"problem": "<a problem file>", "cases": [{"case": 7, "settings": {"gap": "0.01"}}, ...]}
// and each case is answered by
//   {"case": 7, "figures": {...}, "file": "<a result file>"}  or  {"case": 7, "error": "..."}

namespace tercet::sweep {

/// The cases must share a design, which must have been read without error.
std::string batch_line(const Grid& grid, std::span<const std::size_t> indices);

/// A worker's job: the answers to the first cases of a batch. It starts no case after a quarter of
/// a second, so that slow ones spread over the cluster and are saved as they end.
std::string solve_batch(std::string_view line, const std::function<bool()>& should_stop);

} // namespace tercet::sweep
