#pragma once

#include <string>
#include <string_view>

namespace tercet::cli {

/// `save`, for a result, a front, a trace or the page of one. Scripts read a run's status from the
/// file, so a failure or a run that was cut short replaces it too, but first backs up what it held.
void save_outcome(const std::string& path, std::string_view text);

} // namespace tercet::cli
