#pragma once

#include "model/model.hpp"

#include <tercet/result.hpp>

#include <string>
#include <vector>

namespace tercet {

/// The time for which one hop of a transfer occupies its link.
struct Sending {
  const Link* link = nullptr;
  double start = 0;
  double end = 0;
};

/// Of the transfers that the result lists, in order of start. Hops that take no time are left out.
std::vector<Sending> sendings_of(const Problem& problem, const Result& result);

/// The sendings on each of the model's media.
std::vector<std::vector<Sending>> sendings_by_medium(const Model& model, const Result& result);

/// By medium: the share of the period, or else of the latency, for which it is busy.
std::vector<double> medium_loads(const Model& model, const Result& result);

/// Names a link with no medium that carries several transfers at once. Empty if there is none.
std::string crowded_link_note(const Problem& problem, const Result& result);

} // namespace tercet
