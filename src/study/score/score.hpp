#pragma once

#include <tercet/check.hpp>

#include <vector>

namespace tercet {

struct Examination {
  Result result; ///< As `score` gives it.
  std::vector<Violation> violations;
};

/// Checks and scores a schedule under the rules that it records. If the options have weights, rates
/// or a normalization, the scale is the one that `solve` would take from them.
Examination examine(const Problem& problem, const Result& given, SolveOptions options = {});

/// The result itself if it has times, else its score. Throws InputError with what that breaks.
Result with_times(const Problem& problem, Result result);

/// For `solve`: a start with no times gets them under the options' rules, if it keeps those.
Result as_start(const Problem& problem, Result start, const SolveOptions& options);

/// The score of a result that has passed. One that Tercet saved keeps its method, and is kept whole
/// if the problem, the rules and the scale are still those of its proof.
Result with_provenance(const Result& saved, Result scored);

/// Without the figures that it claims.
Result without_figures(Result result);

} // namespace tercet
