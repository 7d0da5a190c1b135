#pragma once

#include <tercet/pareto.hpp>
#include <tercet/result.hpp>

#include <string>
#include <string_view>

// What was proved of a problem says nothing of that problem once it has been edited.

namespace tercet {

inline constexpr std::string_view stale_warning =
    "the problem has changed since this result was saved, so no proof holds; solve it again";

/// In place of a stale result's own verdict.
std::string stale_verdict(bool has_schedule);

bool is_stale(const Problem& problem, const Front& front);

/// The same schedules, with no status, bound or reason that claims a proof.
Result without_proof(Result result);
Front without_proof(Front front);

} // namespace tercet
