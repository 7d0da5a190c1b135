#pragma once

#include "model/model.hpp"

#include <tercet/result.hpp>

#include <string>

// What a schedule means for a site that runs it again and again.

namespace tercet {

/// "200 ms, or 5 runs a second; 2 runs overlap. The busiest core is hub.7, at 18%, and the busiest
/// medium is wifi, at 97%". Empty with no period.
std::string period_text(const Model& model, const Result& result);

/// "It ends by 212 ms even if any 2 tasks or transfers run late; 188 ms if none does". Empty with
/// no overruns.
std::string promise_text(const Model& model, const Result& result);

/// How long a budget lasts at this energy a run: "204,000 runs", and with a period "204,000 runs,
/// 11.3 h". Empty if it lasts for ever.
std::string battery_life_text(const Model& model, double energy, double budget);

} // namespace tercet
