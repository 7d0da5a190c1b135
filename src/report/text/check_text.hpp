#pragma once

#include "report/terminal/style.hpp"

#include <tercet/check.hpp>

#include <optional>
#include <string>
#include <vector>

namespace tercet {

std::string valid_problem_text(const Problem& problem, const Style& style);

/// A pass with the schedule's figures, or each broken rule on a line of its own.
std::string check_text(const Result& result, const std::vector<Violation>& violations,
                       const Style& style);

/// Names the rules that the result records in place of the problem's, but for those overridden.
/// Empty if there are none.
std::string recorded_rules_note(const Result& result, std::optional<Duplication> duplication,
                                const Limits& overrides);

} // namespace tercet
