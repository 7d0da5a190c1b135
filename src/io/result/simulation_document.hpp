#pragma once

#include "io/document/document.hpp"

#include <tercet/simulate.hpp>

namespace tercet::io {

Node to_document(const Simulation& simulation);

} // namespace tercet::io
