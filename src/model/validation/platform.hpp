#pragma once

#include "model/validation/flaw_list.hpp"

namespace tercet::validation {

/// What a task may refer to.
struct PlatformNames {
  NameSet devices_and_groups;
  NameSet places; ///< Devices, groups and cores.
  bool has_groups = false;
};

/// Adds the flaws of the devices and links.
PlatformNames check_platform(const Problem& problem, FlawList& flaws);

} // namespace tercet::validation
