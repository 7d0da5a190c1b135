#pragma once

#include "model/model.hpp"

#include <initializer_list>
#include <vector>

namespace tercet {

/// How the copies that a new one overlaps are counted against memory and storage.
enum class SpaceRule {
  peak,   ///< At each instant, as the model has it.
  summed, ///< All together, whether or not they overlap each other, as in the paper's HEFT.
};

/// The memory and storage that copies take on one device.
class Space {
public:
  struct Stay {
    double start = 0;
    double finish = 0;
    int task = 0;

    bool operator==(const Stay&) const = default;
  };

  Space(const Model& model, int device, SpaceRule rule)
      : model_(&model), device_(&model.device(device)), rule_(rule) {}

  /// The stay's start if it fits, else the next moment at which it may.
  [[nodiscard]] double next_chance(const Stay& stay) const;
  /// A moment after which few stays end, but before which all that still run began.
  [[nodiscard]] double start_of_tail() const;

  void add(const Stay& stay);
  void remove(const Stay& stay);

private:
  using Iterator = std::vector<Stay>::const_iterator;

  /// Whether the tasks fit beside all the stays that end after `first` does and start by `until`.
  [[nodiscard]] bool fits_with(std::initializer_list<int> tasks, Iterator first,
                               double until) const;

  const Model* model_;
  const Device* device_;
  SpaceRule rule_;
  std::vector<Stay> stays_; ///< By finish.
  double longest_ = 0;
};

} // namespace tercet
