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

/// The same schedule, with no status, bound or reason that claims a proof.
Result without_proof(Result result);

/// What still stands of a stale result: no proof, and no transfers unless a medium needs their
/// order.
Result carried_over(const Problem& problem, Result result);

/// Also without the figures, which the edit may have changed, so that the schedule can be drawn or
/// replayed.
Result bare_schedule(const Problem& problem, Result result);
Front bare_schedules(const Problem& problem, Front front);

} // namespace tercet
