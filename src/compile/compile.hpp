#pragma once

#include "compile/network.hpp"
#include "model/objective.hpp"

namespace tercet::compile {

/// Roughly how many table entries the model's network has.
double network_size(const Model& model);

/// Every feature of the model has its place in a network.
Network compile(const Model& model, const Objective& objective);

} // namespace tercet::compile
