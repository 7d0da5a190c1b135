#pragma once

#include "compile/network.hpp"
#include "model/objective.hpp"

namespace tercet::compile {

/// The devices' energy budgets take most of a network's tables, and seldom bind. Without them its
/// bounds still hold, but a solution may be no schedule.
enum class Batteries { kept, left_out };

/// How a network sees the cores of a device that can stand in for each other.
enum class Cores {
  pooled, ///< As one resource. That is smaller, and best unless the cores must be packed tightly.
  apart,  ///< Each by itself, as a period or overruns need in any case.
};

/// Whether cores may be pooled at all.
bool allows_pools(const Model& model);

/// Roughly how many table entries the model's network has.
double network_size(const Model& model, Cores cores = Cores::pooled);

/// Every feature of the model has its place in a network.
Network compile(const Model& model, const Objective& objective, Cores cores = Cores::pooled,
                Batteries batteries = Batteries::kept);

/// Adds all cores as one implied resource, which bounds the copies that have no core yet.
void add_total_load(const Model& model, Network& network);

} // namespace tercet::compile
