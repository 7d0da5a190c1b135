#pragma once

#include "model/model.hpp"

#include <initializer_list>
#include <string_view>
#include <vector>

namespace tercet {

/// What a problem can add to the paper's model. Groups and `only_on` are not here, since they only
/// say which cores can run a task. A method lists those that it supports and declines the rest, so
/// a new feature can never lead to a false proof.
enum class Feature {
  latency,
  medium,
  send_once,
  idle_power,
  levels,
  fixed_level,
  release,
  task_deadline,
  period,
  overruns,
};

/// The key of a problem file that brings the feature in.
std::string_view key_of(Feature feature);

[[nodiscard]] bool uses(const Model& model, Feature feature);

/// The features that the model uses and that are not among `supported`.
std::vector<Feature> features_beyond(const Model& model, std::initializer_list<Feature> supported);

} // namespace tercet
