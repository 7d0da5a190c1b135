#pragma once

#include "model/model.hpp"
#include "solve/control.hpp"

#include <optional>
#include <string>

namespace tercet::explain {

/// If the relaxation proves that the work cannot be shared out to fit in the period: the sentence
/// that says among which cores, media and memories.
std::optional<std::string> overload_sentence(const Model& model, const Control& control);

} // namespace tercet::explain
