#pragma once

#include "study/inspect.hpp"

#include <string>

namespace tercet {

std::string to_json(const Inspection& inspection);

} // namespace tercet
