#pragma once

#include "sweep/ledger.hpp"

#include <string>

namespace tercet {

/// What became of a sweep's cases, with the commonest errors.
std::string sweep_text(const sweep::Tally& tally);

/// "412 of 1000 cases".
std::string sweep_progress_text(const sweep::Tally& tally);

} // namespace tercet
