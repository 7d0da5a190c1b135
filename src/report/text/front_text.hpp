#pragma once

#include "model/schedule.hpp"
#include "report/terminal/style.hpp"

#include <tercet/pareto.hpp>

#include <string>
#include <vector>

namespace tercet {

/// A front for people: the verdict, a table of the points with the knee marked, and the guarantee.
std::string front_text(const Front& front, const Style& style);

/// The points' figures, with as many digits as it takes to tell neighbours apart.
struct FrontColumns {
  explicit FrontColumns(const std::vector<Figures>& points);

  std::vector<std::string> latency;
  std::vector<std::string> energy;
  std::vector<std::string> reliability;
};

/// One sentence, which starts with "Complete:", "Incomplete:", "Infeasible:" or "Unknown:".
std::string front_verdict(const Front& front);

/// What is proved, in the objectives' own units. Empty if nothing is.
std::string front_guarantee(const Front& front);

std::string front_progress_text(const FrontProgress& progress);

} // namespace tercet
