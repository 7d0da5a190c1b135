#pragma once

#include <set>
#include <string>
#include <vector>

namespace tercet::deploy {

/// A file name for each id. One that is safe already is kept; in any other, "_" replaces what a
/// shell or a path gives a meaning. No two are the same, and none is in `taken`.
std::vector<std::string> output_names(const std::vector<std::string>& ids,
                                      std::set<std::string> taken = {});

} // namespace tercet::deploy
