#pragma once

#include "check/listing.hpp"

namespace tercet::checking {

/// Holds a task's copies to the duplication rule and the threshold. Returns its log-reliability.
double check_duplication(Listing& listing, int task);

void check_fixed_levels(Listing& listing);

/// Time 0 and the task's release.
void check_start(Listing& listing, const Listed& copy);

/// The workflow's deadline and the task's. `circumstance` opens the message, if there is one.
void check_finish(Listing& listing, const Listed& copy, double finish,
                  std::string_view circumstance = "");

} // namespace tercet::checking
