#pragma once

#include "solve/lagrangian/decision.hpp"
#include "solve/lagrangian/instance.hpp"

#include <vector>

namespace tercet::lagrangian {

/// Something on a device of which each copy takes a share. The shares of copies that run together
/// never sum to more than 1.
struct Resource {
  Spot spot;
  double at_once = 1;             ///< How many copies it holds; 0 if that depends on their needs.
  int capability = no_capability; ///< If set, only tasks that need it count.
  double Task::*need = nullptr;   ///< If set, memory or storage, of which there is `budget`.
  double budget = 0;

  [[nodiscard]] double share(const Model& model, int task) const;
};

/// A device's cores, then each of its pools, capabilities and budgets that could be scarcer.
std::vector<Resource> resources_of(const Instance& instance, int device);

} // namespace tercet::lagrangian
