#pragma once

#include "deploy/options.hpp"
#include "deploy/trials.hpp"

#include <optional>
#include <span>
#include <vector>

// From samples to the figures of a problem, rounded to the digits that they deserve. Both
// functions warn of samples that are too noisy to trust.

namespace tercet::deploy {

double median_of(std::vector<double> samples);

/// The trials are all those of one task. `resting_watts` is by device, where it has counters.
void estimate_task(Task& task, std::span<const Trial> trials, const Problem& problem,
                   const std::vector<std::optional<double>>& resting_watts,
                   const Options::Listener& warn);

/// The two directions between two devices keep one figure, if they had one and still agree.
void estimate_links(std::vector<Link>& links, const std::vector<LinkSamples>& samples,
                    const Options::Listener& warn);

} // namespace tercet::deploy
