#pragma once

#include "model/model.hpp"

#include <vector>

namespace tercet::heft {

/// The copies placed on one device, and the paper's rule for fitting another among them.
class DeviceTimeline {
public:
  DeviceTimeline(const Model& model, int device) : model_(&model), device_(device) {}

  /// Walks the copies that end after `ready` in order of finish, and moves the start to the finish
  /// of each that is in the way. Memory and storage are summed over all the copies overlapped,
  /// whether or not they run together, as in the paper.
  [[nodiscard]] double earliest_start(int task, int core, double ready) const;

  void add(int task, int core, double start);
  void remove(int task, int core, double start);

private:
  struct Placed {
    double start;
    double finish;
    int task;
    int core;
  };
  using Iterator = std::vector<Placed>::const_iterator;

  [[nodiscard]] bool others_block(Iterator first, int task, int core, double start) const;

  const Model* model_;
  int device_;
  std::vector<Placed> placed_; ///< By finish.
  double longest_ = 0;
};

} // namespace tercet::heft
