#pragma once

#include "compile/index.hpp"

namespace tercet::local {

/// What the shape of a workflow says about which tasks move well together.
struct Shapes {
  explicit Shapes(const compile::Index& index);

  /// By block: the light neighbours that hang between it and fixed tasks alone, as a layer's
  /// weights do.
  std::vector<std::vector<int>> satellites;
  std::vector<int> hosts; ///< By block: the one that it is a satellite of in the end, or itself.
  std::vector<int> kinds; ///< By block: equal for those with the same shape of workflow round them.
  std::vector<std::vector<int>> lookalikes; ///< By kind: its tasks' blocks.

private:
  void find_satellites(const compile::Index& index);
  void find_lookalikes(const compile::Index& index);
};

} // namespace tercet::local
